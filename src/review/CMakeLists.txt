plowlab_layer(review USES base protocol world plan)
