#include "snow/kernels.h"

Kernels kernels_choose(int lanes) {
    return (Kernels){KERNEL_WIDEST(kernel_place, lanes), KERNEL_WIDEST(kernel_light, lanes),
                     KERNEL_WIDEST(kernel_project, lanes)};
}
