plowlab_layer(world USES base protocol PACKAGES assimp expat LINKS plowlab_stb)
