#include "snow/sprites.h"

#include "base/maths.h"
#include "snow/flurry.h"

static double lattice_value(uint32_t key, int x, int y) {
    return flurry_key(flurry_key(key, x), y) * 0x1p-32;
}

// Smooth, in 0-1, with features one unit wide.
static double noise(uint32_t key, double x, double y) {
    int left = (int)floor(x), low = (int)floor(y);
    double across = smoothstep(0, 1, x - left), upward = smoothstep(0, 1, y - low);
    return lerp(
        lerp(lattice_value(key, left, low), lattice_value(key, left + 1, low), across),
        lerp(lattice_value(key, left, low + 1), lattice_value(key, left + 1, low + 1), across),
        upward);
}

// Most falling flakes are ragged clumps of crystals. A few keep their six arms.
static double flake_density(uint32_t number, double x, double y) {
    double rim = number % 4 == 0 ? 0.83 + 0.14 * cos(6 * atan2(y, x))
                                 : 0.66 + 0.31 * noise(number, 2.6 * x + 9, 2.6 * y + 9);
    return smoothstep(rim, rim - 0.24, hypot(x, y)) * (0.8 + 0.2 * noise(~number, 4 * x, 4 * y));
}

// Wisps: noise that is read through a swirl of coarser noise.
static double puff_density(uint32_t number, double x, double y) {
    double u = x + 0.5 * noise(number + 100, 2 * x, 2 * y);
    double v = y + 0.5 * noise(number + 200, 2 * x, 2 * y);
    double billow = 0.55 * noise(number + 300, 2.2 * u, 2.2 * v) +
                    0.3 * noise(number + 400, 4.7 * u, 4.7 * v) +
                    0.15 * noise(number + 500, 9 * u, 9 * v);
    return smoothstep(0.96, 0.15, hypot(x, y)) * (0.08 + smoothstep(0.35, 0.75, billow));
}

static void fill(float *texels, int side, uint32_t number,
                 double (*density)(uint32_t, double, double)) {
    double sum = 0;
    for (int row = 0; row < side; row++)
        for (int column = 0; column < side; column++) {
            double value =
                density(number, (2 * column + 1.0) / side - 1, (2 * row + 1.0) / side - 1);
            texels[row * side + column] = (float)value;
            sum += value;
        }
    for (int i = 0; i < side * side; i++) texels[i] *= (float)(side * side / sum);
}

void sprites_make(Sprites *sprites) {
    for (uint32_t i = 0; i < FLAKE_SPRITE_COUNT; i++)
        fill(sprites->flakes[i], FLAKE_SPRITE_SIDE, i, flake_density);
    for (uint32_t i = 0; i < PUFF_SPRITE_COUNT; i++)
        fill(sprites->puffs[i], PUFF_SPRITE_SIDE, i, puff_density);
}
