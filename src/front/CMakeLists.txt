plowlab_layer(front USES base protocol platform world plan session snow render store export report
  LINKS plowlab_stb)
