plowlab_layer(review USES base text protocol world plan)
