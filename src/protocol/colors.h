// Colours by name or as #rrggbb, in linear light.
#pragma once

#include "base/color.h"
#include "base/json.h"

typedef enum { PALETTE_PAINT, PALETTE_LAMP } Palette;

const char *const *palette_names(Palette palette); // NULL-ended
bool palette_find(Palette palette, const char *text, Color *color);
// Leaves the colour as it was when `value` is NULL.
bool palette_read(Palette palette, const Json *value, Color *color, Error *error);
