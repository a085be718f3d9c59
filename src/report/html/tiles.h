// A figure of small charts, two abreast, that share their axes.
#pragma once

#include "report/plots/legend.h"

enum { TILE_LIMIT = 24 };

typedef struct {
    size_t count;
    Axis x, y; // placed on the tile last begun
    const char *x_title, *y_title;
    Legend legend;
} Tiles;

// Opens the figure, which svg_end and page_caption close.
void tiles_begin(Page *page, const Tiles *tiles, const char *description);
void tiles_begin_tile(Page *page, Tiles *tiles, size_t index, const char *heading);
// A sentence for the caption when only the first TILE_LIMIT of `wanted` were drawn; else "".
const char *tiles_limit_note(Page *page, size_t wanted);
