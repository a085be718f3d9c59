plowlab_layer(front USES app)
