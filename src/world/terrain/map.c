#include "world/terrain/map.h"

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

static uint32_t big_endian(const unsigned char *bytes) {
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

// The size is read here, since stb calls a very large image damaged.
static bool check_header(const SourceFile *file, Error *error) {
    static const char START[16] = "\x89PNG\r\n\x1a\n\0\0\0\rIHDR";
    if (file->size < sizeof START + 8 || memcmp(file->bytes, START, sizeof START) != 0)
        return FAIL_AT(error, file->path, 0,
                       "this is not a PNG. Save the height map as an 8- or 16-bit grey PNG.");
    const unsigned char *sides = (const unsigned char *)file->bytes + sizeof START;
    uint32_t width = big_endian(sides), height = big_endian(sides + 4);
    if (width > LIMIT_IMAGE_SIDE_PX || height > LIMIT_IMAGE_SIDE_PX)
        return FAIL_AT(error, file->path, 0,
                       "the height map is %u x %u pixels. Scale it down to at most %d a side.",
                       width, height, LIMIT_IMAGE_SIDE_PX);
    return true;
}

// Leaves one level for each pixel. Colours that stand for heights need not grow lighter with them,
// so a map in colour cannot be read.
static bool keep_greys(TerrainMap *map, int channels, const SourceFile *file, Error *error) {
    const int STRAY = UINT16_MAX / 50; // a grey that has been through a colour profile
    size_t width = (size_t)map->width, green = channels >= 3;
    for (size_t i = 0; i < width * (size_t)map->height; i++) {
        const uint16_t *pixel = &map->levels[i * (size_t)channels];
        if (green && (abs(pixel[0] - pixel[1]) > STRAY || abs(pixel[2] - pixel[1]) > STRAY))
            return FAIL_AT(error, file->path, 0,
                           "the pixel in column %zu, row %zu is coloured. Save the height map in "
                           "greys, with black for low and white for high.",
                           i % width + 1, i / width + 1);
        map->levels[i] = pixel[green];
        map->checksum = (map->checksum ^ map->levels[i]) * 0x100000001b3;
    }
    return true;
}

TerrainMap *terrain_map_load(const SourceFile *file, Error *error) {
    if (!check_header(file, error)) return NULL;
    TerrainMap *map = NEW(TerrainMap, 1);
    int channels = 0;
    map->levels = stbi_load_16_from_memory((const stbi_uc *)file->bytes, (int)file->size,
                                           &map->width, &map->height, &channels, 0);
    map->checksum = (uint64_t)map->width;
    if (map->levels && keep_greys(map, channels, file, error)) return map;
    if (!map->levels)
        error_format_at(error, file->path, 0, "the PNG is damaged or cut short. Save it again.");
    terrain_map_destroy(map);
    return NULL;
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
