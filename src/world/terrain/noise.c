#include "world/terrain/noise.h"

#include "base/maths.h"
#include "base/random.h"

static double lattice_value(double x, double y, uint64_t pattern) {
    Random random = {((uint64_t)(int64_t)x * 0x632be59bd9b4e019 + (uint64_t)(int64_t)y) *
                         0xd1342543de82ef95 +
                     pattern};
    return random_unit(&random);
}

double terrain_noise(double x, double y, uint64_t pattern) {
    double west = floor(x), south = floor(y), across = smoothstep(0, 1, x - west);
    double below =
        lerp(lattice_value(west, south, pattern), lattice_value(west + 1, south, pattern), across);
    double above = lerp(lattice_value(west, south + 1, pattern),
                        lattice_value(west + 1, south + 1, pattern), across);
    return lerp(below, above, smoothstep(0, 1, y - south));
}
