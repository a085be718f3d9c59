plowlab_layer(assets USES base protocol world PACKAGES assimp expat LINKS plowlab_stb)
