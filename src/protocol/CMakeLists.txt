plowlab_layer(protocol USES base PACKAGES libcjson)
