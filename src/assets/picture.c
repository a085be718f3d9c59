#include "assets/picture.h"

#include <string.h>

#include <stb_image.h>

#include "base/limits.h"
#include "base/memory.h"

enum { UPRIGHT = 1, ORIENTATION_TAG = 0x112, TIFF_ENTRY_BYTES = 12 };

typedef struct {
    const uint8_t *bytes;
    size_t size;
    bool big_endian;
} ByteSpan;

// 0 past the end.
static uint32_t number_at(ByteSpan span, size_t at, size_t size) {
    uint32_t number = 0;
    for (size_t i = 0; at + size <= span.size && i < size; i++)
        number = number << 8 | span.bytes[at + (span.big_endian ? i : size - 1 - i)];
    return number;
}

// Exif's data is a TIFF file, whose first directory lists tags.
static uint32_t orientation_in_tiff(ByteSpan tiff) {
    tiff.big_endian = number_at(tiff, 0, 1) == 'M';
    size_t directory = number_at(tiff, 4, 4), count = number_at(tiff, directory, 2);
    for (size_t entry = directory + 2; count > 0; count--, entry += TIFF_ENTRY_BYTES)
        if (number_at(tiff, entry, 2) == ORIENTATION_TAG) return number_at(tiff, entry + 8, 2);
    return UPRIGHT;
}

// A JPEG file is a row of segments, each a marker and a length, until the picture starts.
static uint32_t orientation_of(const SourceFile *file) {
    enum { START = 0xFFD8, EXIF = 0xFFE1, SCAN = 0xFFDA, EXIF_HEADER_BYTES = 10 };
    ByteSpan jpeg = {(const uint8_t *)file->bytes, file->size, true};
    if (number_at(jpeg, 0, 2) != START) return UPRIGHT;
    for (size_t at = 2; at + EXIF_HEADER_BYTES < jpeg.size && number_at(jpeg, at, 2) != SCAN;
         at += 2 + number_at(jpeg, at + 2, 2))
        if (number_at(jpeg, at, 2) == EXIF && !memcmp(&jpeg.bytes[at + 4], "Exif", 4))
            return orientation_in_tiff((ByteSpan){.bytes = &jpeg.bytes[at + EXIF_HEADER_BYTES],
                                                  .size = jpeg.size - at - EXIF_HEADER_BYTES});
    return UPRIGHT;
}

// From 5 to 8 the stored rows are the picture's columns.
static PagePicture turned_upright(const uint8_t *rgba, int width, int height,
                                  uint32_t orientation) {
    bool swapped = orientation >= 5 && orientation <= 8;
    bool from_right = orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
    bool from_bottom = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
    PagePicture picture = {swapped ? height : width, swapped ? width : height,
                           NEW(uint8_t, 4 * (size_t)width * (size_t)height)};
    uint8_t *out = picture.rgba;
    for (int y = 0; y < picture.height; y++)
        for (int x = 0; x < picture.width; x++, out += 4) {
            int column = swapped ? y : x, row = swapped ? x : y;
            if (from_right) column = width - 1 - column;
            if (from_bottom) row = height - 1 - row;
            memcpy(out, &rgba[4 * ((size_t)row * (size_t)width + (size_t)column)], 4);
        }
    return picture;
}

bool page_picture_read(PagePicture *picture, const SourceFile *file, Error *error) {
    const stbi_uc *bytes = (const stbi_uc *)file->bytes;
    int width = 0, height = 0;
    if (stbi_info_from_memory(bytes, (int)file->size, &width, &height, NULL) &&
        (width > LIMIT_IMAGE_SIDE_PX || height > LIMIT_IMAGE_SIDE_PX))
        return FAIL_AT(error, file->path, 0,
                       "this picture is %dx%d pixels, past the limit of %d a side. Scale it down.",
                       width, height, LIMIT_IMAGE_SIDE_PX);
    stbi_uc *rgba = stbi_load_from_memory(bytes, (int)file->size, &width, &height, NULL, 4);
    bool read = rgba && width > 0 && height > 0;
    if (read) *picture = turned_upright(rgba, width, height, orientation_of(file));
    stbi_image_free(rgba);
    return read || FAIL_AT(error, file->path, 0,
                           "this is not a picture that can be read. Save it as PNG or JPEG.");
}
