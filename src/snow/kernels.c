#include "snow/kernels.h"

Kernels kernels_choose(bool portable) {
#ifdef SNOW_HAS_AVX2
    if (!portable && __builtin_cpu_supports("avx2"))
        return (Kernels){kernel_place_avx2, kernel_light_avx2, kernel_project_avx2,
                         kernel_cover_avx2, kernel_resolve_avx2};
#else
    (void)portable;
#endif
    return (Kernels){kernel_place_portable, kernel_light_portable, kernel_project_portable,
                     kernel_cover_portable, kernel_resolve_portable};
}
