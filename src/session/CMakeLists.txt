plowlab_layer(session USES base protocol world plan)
