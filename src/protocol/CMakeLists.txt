plowlab_layer(protocol USES base)
