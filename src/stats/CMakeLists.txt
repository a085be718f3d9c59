plowlab_layer(stats USES base PACKAGES gsl)
