plowlab_layer(analysis USES base protocol store)
