plowlab_layer(world USES base protocol)
