// Lays parts of the canvas's image over the frame.
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"
#include "world/view.h"

typedef struct Cover Cover;

Cover *cover_create(int width, int height, Error *error);
void cover_destroy(Cover *cover);
// `pixels` is a whole image of premultiplied 0xAARRGGBB, the top row first. The rectangles count
// from its top-left corner, and do not overlap.
void cover_draw(Cover *cover, const uint32_t *pixels, const PixelRect *rects, size_t count);
