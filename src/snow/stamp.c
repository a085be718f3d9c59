#include "snow/stamp.h"

#include <math.h>

static float least(float a, float b) {
    return a < b ? a : b;
}

static float most(float a, float b) {
    return a > b ? a : b;
}

static float away_from_zero(float x) {
    return fabsf(x) > 1e-6F ? x : 1e-6F;
}

// The first pixel whose centre is past `edge`, within `low` to `high`.
static int pixel_after(float edge, int low, int high) {
    return (int)(least(most(edge, (float)low), (float)high) + 0.5F);
}

void stamp_draw(const Strip *strip, const Stamp *stamp, int bits, float gone_y, float full_y) {
    const float *a = stamp->a, *b = stamp->b, *sprite = stamp->sprite;
    float reach_y = fabsf(a[1]) + fabsf(b[1]);
    int low = pixel_after(most(stamp->y - reach_y, gone_y), strip->low, strip->high);
    int high = pixel_after(stamp->y + reach_y, strip->low, strip->high);
    float inverse = 1 / (a[0] * b[1] - a[1] * b[0]), fade_per_px = 1 / (full_y - gone_y);
    float u_per_x = away_from_zero(b[1] * inverse), u_per_y = -b[0] * inverse;
    float v_per_x = away_from_zero(-a[1] * inverse), v_per_y = a[0] * inverse;
    float x_per_u = 1 / u_per_x, x_per_v = 1 / v_per_x;
    // Texels are counted in 16.16 fixed point. Rounding can only wrap onto the empty border.
    float scale = (float)(1 << (bits + 15));
    int u_step = (int)(u_per_x * scale), v_step = (int)(v_per_x * scale), mask = (1 << bits) - 1;
    for (int row = low; row < high; row++) {
        float y = (float)row + 0.5F, u0 = (y - stamp->y) * u_per_y, v0 = (y - stamp->y) * v_per_y;
        float from = most(-u0 * x_per_u - fabsf(x_per_u), -v0 * x_per_v - fabsf(x_per_v));
        float to = least(-u0 * x_per_u + fabsf(x_per_u), -v0 * x_per_v + fabsf(x_per_v));
        int first = pixel_after(stamp->x + from, 0, strip->width);
        int end = pixel_after(stamp->x + to, 0, strip->width);
        if (first >= end) continue;
        float x = (float)first + 0.5F - stamp->x;
        int u = (int)((u0 + x * u_per_x + 1) * scale), v = (int)((v0 + x * v_per_x + 1) * scale);
        Pixel value = stamp->value * least((y - gone_y) * fade_per_px, 1);
        Pixel *pixels = strip_row(strip, row);
        for (int column = first; column < end; column++, u += u_step, v += v_step)
            pixels[column] += value * sprite[(v >> 16 & mask) << bits | (u >> 16 & mask)];
    }
}

float stamp_weight_at(const Stamp *stamp, int bits, float gone_y, float full_y, float x, float y) {
    const float *a = stamp->a, *b = stamp->b;
    float inverse = 1 / (a[0] * b[1] - a[1] * b[0]), half_side = (float)(1 << (bits - 1));
    float u = ((x - stamp->x) * b[1] - (y - stamp->y) * b[0]) * inverse;
    float v = ((y - stamp->y) * a[0] - (x - stamp->x) * a[1]) * inverse;
    if (fabsf(u) > 0.999F || fabsf(v) > 0.999F || y <= gone_y) return 0;
    return stamp->sprite[(int)((v + 1) * half_side) << bits | (int)((u + 1) * half_side)] *
           least((y - gone_y) / (full_y - gone_y), 1);
}
