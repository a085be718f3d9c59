plowlab_layer(snow USES base world)
plowlab_kernels(snow kernels)
