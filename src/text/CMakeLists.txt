plowlab_layer(text USES base PACKAGES harfbuzz fribidi freetype2)
