#include "world/vehicle/grime.h"

#include "base/maths.h"
#include "base/random.h"

enum { NOISE_SIDE = 64, TAP_COUNT = 24 };

#define REACH_M 0.22

// A neighbour of a cell. Together they fill a disc, more densely toward its middle.
typedef struct {
    int across, up;
    double distance_m;
} Tap;

typedef struct {
    const float *depth_m;
    double cell_width_m, cell_height_m;
    Tap taps[TAP_COUNT];
    float noise[NOISE_SIDE][NOISE_SIDE];
} Surface;

static void surface_init(Surface *surface) {
    const double golden_angle = M_PI * (3 - sqrt(5));
    for (int i = 0; i < TAP_COUNT; i++) {
        double distance_m = REACH_M * (i + 1) / TAP_COUNT, angle = golden_angle * i;
        surface->taps[i] =
            (Tap){(int)lround(clamp(distance_m * cos(angle) / surface->cell_width_m, -99, 99)),
                  (int)lround(clamp(distance_m * sin(angle) / surface->cell_height_m, -99, 99)),
                  distance_m};
    }
    Random random = random_stream(0, "grime");
    for (int y = 0; y < NOISE_SIDE; y++)
        for (int x = 0; x < NOISE_SIDE; x++) surface->noise[y][x] = (float)random_unit(&random);
}

static double noise_at(const Surface *surface, double x, double y) {
    int left = (int)x % NOISE_SIDE, right = (left + 1) % NOISE_SIDE;
    const float *low = surface->noise[(int)y % NOISE_SIDE];
    const float *high = surface->noise[((int)y + 1) % NOISE_SIDE];
    double across = smoothstep(0, 1, x - (int)x);
    return lerp(lerp(low[left], low[right], across), lerp(high[left], high[right], across),
                smoothstep(0, 1, y - (int)y));
}

static double depth_at(const Surface *surface, int column, int row) {
    bool inside = column >= 0 && column < GRIME_SIDE && row >= 0 && row < GRIME_SIDE;
    return inside ? surface->depth_m[row * GRIME_SIDE + column] : INFINITY;
}

static Grime grime_at(const Surface *surface, int column, int row) {
    double depth_m = depth_at(surface, column, row), enclosed = 0, rim = 0;
    for (const Tap *tap = surface->taps; tap < surface->taps + TAP_COUNT; tap++) {
        double other_m = depth_at(surface, column + tap->across, row + tap->up);
        // What stands proud of a point keeps light from it, and most of all from above.
        if (isinf(other_m))
            rim += 2.0 / TAP_COUNT;
        else if (other_m < depth_m && !isinf(depth_m))
            enclosed += fmin((depth_m - other_m) / tap->distance_m, 1) * (tap->up > 0 ? 1.5 : 0.5) /
                        TAP_COUNT;
    }
    double x_m = column * surface->cell_width_m, z_m = row * surface->cell_height_m;
    double patches = 0.45 * noise_at(surface, 3 * x_m, 2.5 * z_m) +
                     0.3 * noise_at(surface, 11 * x_m, 5 * z_m + 17) +
                     0.25 * noise_at(surface, 27 * x_m, 22 * z_m + 31);
    double caked = 0.5 * smoothstep(1.9, 0.2, z_m) + 0.9 * fmin(rim, 1);
    double crust = (0.025 + 0.42 * caked) * smoothstep(0.25, 0.85, patches);
    double shade = fmin(1.1 * enclosed, 0.7) + 0.3 * (1 - patches) * (1 - fmin(rim, 1));
    return (Grime){(uint8_t)lround(255 * shade), (uint8_t)lround(255 * crust)};
}

void grime_from_depths(const float *depth_m, double width_m, double height_m, Grime *map) {
    Surface surface = {.depth_m = depth_m,
                       .cell_width_m = width_m / GRIME_SIDE,
                       .cell_height_m = height_m / GRIME_SIDE};
    surface_init(&surface);
    for (int row = 0; row < GRIME_SIDE; row++)
        for (int column = 0; column < GRIME_SIDE; column++)
            map[row * GRIME_SIDE + column] = grime_at(&surface, column, row);
}
