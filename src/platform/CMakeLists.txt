plowlab_layer(platform USES base PACKAGES sdl2)
