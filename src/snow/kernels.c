#include "snow/kernels.h"

#include "base/lanes.h"

Kernels kernels_choose(__attribute__((unused)) bool portable) {
#ifdef PLOWLAB_AVX2
    if (!portable && lanes_have_avx2())
        return (Kernels){kernel_place_avx2, kernel_light_avx2, kernel_project_avx2};
#endif
    return (Kernels){kernel_place_portable, kernel_light_portable, kernel_project_portable};
}
