plowlab_layer(app
  USES base protocol platform world plan review session snow render rig store export report
  LINKS plowlab_stb)
