plowlab_layer(plan USES base protocol world assets task)
