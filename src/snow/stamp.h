// Adds sheared and stretched sprites into an image of summed optical depths.
#pragma once

#include <stddef.h>

// Colour times optical depth, then the optical depth. Sums of these do not depend on their order.
typedef float Pixel __attribute__((vector_size(16), aligned(4)));

// Rows `low` up to `high` of a picture. `pixels` is the first one of row `low`.
typedef struct {
    Pixel *pixels;
    int stride, width, low, high;
} Strip;

static inline Pixel *strip_row(const Strip *strip, int y) {
    return strip->pixels + (ptrdiff_t)(y - strip->low) * strip->stride;
}

// A sprite over the parallelogram (x, y) + u a + v b, for u and v in -1 to 1.
typedef struct {
    float x, y, a[2], b[2];
    Pixel value; // where the sprite is 1
    const float *sprite;
} Stamp;

// The sprite is 2^bits texels a side. The stamp fades out between the heights `full_y` and, below
// that, `gone_y`.
void stamp_draw(const Strip *strip, const Stamp *stamp, int bits, float gone_y, float full_y);
// What stamp_draw multiplies the value by at a point.
float stamp_weight_at(const Stamp *stamp, int bits, float gone_y, float full_y, float x, float y);
