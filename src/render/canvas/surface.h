// The canvas's own image, for the files that draw on it.
#pragma once

#include "render/canvas.h"

typedef struct Lettering Lettering;

struct Canvas {
    int width, height;
    uint32_t *pixels; // premultiplied 0xAARRGGBB, the top row first, and 0 wherever not dirty
    PixelRect clip;
    int tiles_across, tiles_down;
    bool *dirty_tiles;
    PixelRect *dirty_rects; // room for one a tile
    float *edge_steps;      // a row of them, for a polygon; all 0 between rows
    Lettering *lettering;
    Renderer *renderer; // NULL when alone
};

// The pixels that the box touches inside the clip, now marked as drawn on. There may be none.
PixelRect canvas_touch(Canvas *canvas, CanvasBox box);
void lettering_destroy(Lettering *lettering);

static inline uint32_t *canvas_row(const Canvas *canvas, int y) {
    return &canvas->pixels[(size_t)y * (size_t)canvas->width];
}

// Each channel times share / 255, correctly rounded, two channels at a time.
static inline uint32_t pixel_scaled(uint32_t pixel, uint32_t share) {
    uint32_t low = (pixel & 0xFF00FF) * share + 0x800080;
    uint32_t high = (pixel >> 8 & 0xFF00FF) * share + 0x800080;
    return ((low + (low >> 8 & 0xFF00FF)) >> 8 & 0xFF00FF) |
           ((high + (high >> 8 & 0xFF00FF)) & 0xFF00FF00);
}

static inline uint32_t pixel_over(uint32_t top, uint32_t under) {
    return top + pixel_scaled(under, 255 - (top >> 24));
}

static inline uint32_t pixel_of_ink(Ink ink) {
    return pixel_scaled(0xFF000000 | (uint32_t)ink.r << 16 | (uint32_t)ink.g << 8 | ink.b, ink.a);
}
