plowlab_layer(snow USES base world platform)
plowlab_kernels(snow kernels)
