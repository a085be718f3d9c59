plowlab_layer(markers USES base platform)
