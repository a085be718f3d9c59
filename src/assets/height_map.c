#include "assets/height_map.h"

#include <stb_image.h>
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"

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
static bool keep_greys(uint16_t *levels, size_t width, size_t height, size_t channels,
                       const SourceFile *file, Error *error) {
    const int STRAY = UINT16_MAX / 50; // a grey that has been through a colour profile
    size_t green = channels >= 3;
    for (size_t i = 0; i < width * height; i++) {
        const uint16_t *pixel = &levels[i * channels];
        if (green && (abs(pixel[0] - pixel[1]) > STRAY || abs(pixel[2] - pixel[1]) > STRAY))
            return FAIL_AT(error, file->path, 0,
                           "the pixel in column %zu, row %zu is coloured. Save the height map in "
                           "greys, with black for low and white for high.",
                           i % width + 1, i / width + 1);
        levels[i] = pixel[green];
    }
    return true;
}

TerrainMap *terrain_map_load(const SourceFile *file, Error *error) {
    if (!check_header(file, error)) return NULL;
    int width = 0, height = 0, channels = 0;
    uint16_t *levels = stbi_load_16_from_memory((const stbi_uc *)file->bytes, (int)file->size,
                                                &width, &height, &channels, 0);
    TerrainMap *map = NULL;
    if (!levels)
        error_format_at(error, file->path, 0, "the PNG is damaged or cut short. Save it again.");
    else if (keep_greys(levels, (size_t)width, (size_t)height, (size_t)channels, file, error))
        map = terrain_map_create(width, height, levels);
    stbi_image_free(levels);
    return map;
}
