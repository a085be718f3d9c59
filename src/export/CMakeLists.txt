plowlab_layer(export USES base protocol store PACKAGES zlib)
