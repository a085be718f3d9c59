plowlab_layer(world USES base protocol PACKAGES assimp expat stb)
