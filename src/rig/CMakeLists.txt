plowlab_layer(rig USES base protocol platform world plan snow render markers store)
