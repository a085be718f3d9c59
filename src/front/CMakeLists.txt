plowlab_layer(front USES base protocol platform world plan session snow render store export analysis
  LINKS plowlab_stb)
