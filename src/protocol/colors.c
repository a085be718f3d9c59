#include "protocol/colors.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

static const char *const PAINT_NAMES[] = {"orange", "yellow", "red",  "green", "blue",   "white",
                                          "black",  "grey",   "gray", "brown", "purple", NULL};
static const unsigned long PAINT_CODES[] = {0xF26A0F, 0xF2C200, 0xC4161C, 0x1F8A3B,
                                            0x1C4FA8, 0xF2F2F2, 0x1A1A1A, 0x808080,
                                            0x808080, 0x6B4423, 0x6A2C91};

// Signal colours lie outside the sRGB gamut, so these are clipped to it.
static const char *const LAMP_NAMES[] = {"amber", "red", "green", "blue", "white", "yellow", NULL};
static const Color LAMP_COLORS[] = {{1, 0.17, 0}, {1, 0, 0}, {0, 1, 0.1},
                                    {0, 0.05, 1}, {1, 1, 1}, {1, 0.6, 0}};

static Color from_code(unsigned long code) {
    return (Color){srgb_to_linear((double)(code >> 16) / 255),
                   srgb_to_linear((double)(code >> 8 & 255) / 255),
                   srgb_to_linear((double)(code & 255) / 255)};
}

const char *const *palette_names(Palette palette) {
    return palette == PALETTE_PAINT ? PAINT_NAMES : LAMP_NAMES;
}

bool palette_find(Palette palette, const char *text, Color *color) {
    int place = text_find_word(text, palette_names(palette));
    if (place >= 0) {
        *color = palette == PALETTE_PAINT ? from_code(PAINT_CODES[place]) : LAMP_COLORS[place];
        return true;
    }
    while (text_space_size(text)) text += text_space_size(text);
    if (*text != '#' || strspn(text + 1, "0123456789abcdefABCDEF") != 6 ||
        !text_same_word(text + 7, ""))
        return false;
    *color = from_code(strtoul(text + 1, NULL, 16));
    return true;
}

bool palette_read(Palette palette, const Json *value, Color *color, Error *error) {
    if (!value || (value->text && palette_find(palette, value->text, color))) return true;
    int unused;
    json_choice(value, palette_names(palette), &unused, error);
    Error cause = *error;
    return FAIL(error, ERROR_INPUT, "%s Any other colour is written #rrggbb.", cause.message);
}
