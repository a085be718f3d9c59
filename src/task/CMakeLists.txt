plowlab_layer(task USES base protocol world assets)
