plowlab_layer(analysis USES base protocol world plan store PACKAGES gsl)
