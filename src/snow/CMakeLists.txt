plowlab_layer(snow USES base world platform)
