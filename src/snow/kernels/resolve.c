// shaders/flakes/resolve.frag does the same on the GPU.
#include "snow/kernels.h"
#include "snow/kernels/lanes.h"

// With the series exp(t) = 1 + t q, a pixel of optical depth t passes 1 / (1 + t q) of what is
// behind it, and its mean colour, sums / t, fills the rest.
LANES_INLINE Lanes laid_over(const float *sums, const Backdrop *behind, int i) {
    Lanes sum = lanes_load(sums + i), depth = lanes_spread_alpha(sum);
    Lanes below = lanes_load(behind->below + i);
    Lanes mixed = below + (lanes_load(behind->above + i) - below) * behind->share_above;
    Lanes q = 1 + depth * (0.5F + depth * (1.0F / 6));
    return (sum * q + mixed) / (1 + depth * q);
}

void KERNEL(kernel_cover)(float *sums, Backdrop behind, int width) {
    for (int i = 0; i < 4 * width; i += LANES) lanes_store(sums + i, laid_over(sums, &behind, i));
}

void KERNEL(kernel_resolve)(float *sums, Backdrop behind, int width, uint16_t *halves) {
    for (int i = 0; i < 4 * width; i += LANES) {
        Lanes layer = lanes_clamp(laid_over(sums, &behind, i), 0x1p-15F, 60000);
        // Lowering the exponent's bias makes a half float, and the lowest value becomes zero.
        lanes_store_shorts(halves + i, ((Ints)layer - (112 << 23) + 0x1000) >> 13);
        lanes_store(sums + i, lanes_all(0));
    }
}
