#include "world/terrain/map.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

struct TerrainMap {
    int width, height;
    uint16_t *levels; // the top row first
    uint64_t checksum;
};

TerrainMap *terrain_map_create(int width, int height, const uint16_t *levels) {
    const uint64_t FNV_PRIME = 0x100000001b3;
    size_t count = (size_t)width * (size_t)height;
    TerrainMap *map = NEW(TerrainMap, 1);
    *map = (TerrainMap){width, height, NEW(uint16_t, count), (uint64_t)width};
    memcpy(map->levels, levels, count * sizeof *levels);
    for (size_t i = 0; i < count; i++) map->checksum = (map->checksum ^ levels[i]) * FNV_PRIME;
    return map;
}

void terrain_map_destroy(TerrainMap *map) {
    if (!map) return;
    free(map->levels);
    free(map);
}

// The four pixels around a place on one axis, and their weights in a cubic B-spline, which hides
// the terraces of an 8-bit map and never overshoots.
typedef struct {
    int pixel[4];
    double weight[4];
} Taps;

static Taps taps_at(double place_px, int count) {
    double period = 2.0 * count, centred = place_px - 0.5;
    centred -= period * floor(centred / period);
    double t = centred - floor(centred), u = 1 - t;
    Taps taps = {.weight = {u * u * u / 6, (4 - 3 * t * t * (1 + u)) / 6,
                            (4 - 3 * u * u * (1 + t)) / 6, t * t * t / 6}};
    for (int i = 0; i < 4; i++) {
        int pixel = ((int)centred + i - 1 + 2 * count) % (2 * count);
        taps.pixel[i] = pixel < count ? pixel : 2 * count - 1 - pixel;
    }
    return taps;
}

double terrain_map_level(const TerrainMap *map, double east, double north) {
    Taps columns = taps_at(east * map->width, map->width);
    Taps rows = taps_at(map->height - north * map->width, map->height);
    double sum = 0;
    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 4; column++)
            sum += rows.weight[row] * columns.weight[column] *
                   map->levels[rows.pixel[row] * map->width + columns.pixel[column]];
    return sum / UINT16_MAX;
}

uint64_t terrain_map_checksum(const TerrainMap *map) {
    return map->checksum;
}
