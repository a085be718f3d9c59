// shaders/flakes_resolve.frag does the same on the GPU.
#include "snow/kernels.h"
#include "snow/kernels/lanes.h"

// With the series exp(t) = 1 + t q, a pixel of optical depth t passes 1 / (1 + t q) of what is
// behind it, and its mean colour, sums / t, fills the rest.
void KERNEL(kernel_resolve)(float *sums, const float *cloud_below, const float *cloud_above,
                            float share_above, int width, uint16_t *halves) {
    for (int i = 0; i < 4 * width; i += LANES) {
        Lanes sum = lanes_load(sums + i), depth = lanes_spread_alpha(sum);
        Lanes below = lanes_load(cloud_below + i);
        Lanes cloud = below + (lanes_load(cloud_above + i) - below) * share_above;
        Lanes q = 1 + depth * (0.5F + depth * (1.0F / 6));
        Lanes layer = lanes_clamp((sum * q + cloud) / (1 + depth * q), 0x1p-15F, 60000);
        // Lowering the exponent's bias makes a half float, and the lowest value becomes zero.
        lanes_store_shorts(halves + i, ((Ints)layer - (112 << 23) + 0x1000) >> 13);
        lanes_store(sums + i, lanes_all(0));
    }
}
