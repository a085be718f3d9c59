#include "world/terrain_map.h"

#include <math.h>
#include <stb_image.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"

struct TerrainMap {
    int width, height;
    uint16_t *levels; // the top row first
    uint64_t checksum;
};

static bool check_header(const SourceFile *file, Error *error) {
    static const char SIGNATURE[8] = "\x89PNG\r\n\x1a\n";
    if (file->size < sizeof SIGNATURE || memcmp(file->bytes, SIGNATURE, sizeof SIGNATURE) != 0)
        return FAIL_AT(error, file->path, 0,
                       "this is not a PNG. Save the height map as an 8- or 16-bit grey PNG.");
    int width = 0, height = 0;
    stbi_info_from_memory((const stbi_uc *)file->bytes, (int)file->size, &width, &height, NULL);
    if (width > LIMIT_IMAGE_SIDE_PX || height > LIMIT_IMAGE_SIDE_PX)
        return FAIL_AT(error, file->path, 0,
                       "the height map is %d x %d pixels. Scale it down to at most %d a side.",
                       width, height, LIMIT_IMAGE_SIDE_PX);
    return true;
}

TerrainMap *terrain_map_load(const SourceFile *file, Error *error) {
    if (!check_header(file, error)) return NULL;
    TerrainMap *map = NEW(TerrainMap, 1);
    map->levels = stbi_load_16_from_memory((const stbi_uc *)file->bytes, (int)file->size,
                                           &map->width, &map->height, NULL, 1);
    if (!map->levels) {
        error_format_at(error, file->path, 0, "the PNG is damaged or cut short. Save it again.");
        free(map);
        return NULL;
    }
    map->checksum = (uint64_t)map->width;
    for (size_t i = 0; i < (size_t)map->width * (size_t)map->height; i++)
        map->checksum = (map->checksum ^ map->levels[i]) * 0x100000001b3;
    return map;
}

void terrain_map_destroy(TerrainMap *map) {
    if (!map) return;
    stbi_image_free(map->levels);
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
