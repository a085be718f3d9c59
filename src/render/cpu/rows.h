// Rows of pixels, with a plane of floats for each channel. Rows are counted from the bottom.
#pragma once

#include <stddef.h>
#include <stdint.h>

// Every plane has this many floats to spare after its last, for a vector that runs past it.
enum { ROW_SPARE = 32 };

typedef struct {
    float *planes[4]; // premultiplied red, green and blue, and the opacity
} ColorRow;

// The row that a thread is drawing. It stays in the nearest cache from the first pass to the last.
typedef struct {
    int y, width;
    ColorRow color;  // only an overlay keeps the opacity up to date
    float *nearness; // 1 / depth of the solid scenery, and 0 where there is none
} PixelRow;

// Zeroed, and aligned for vectors. Release it with plane_destroy, which takes NULL.
float *plane_create(size_t count);
void plane_destroy(void *plane);
ColorRow color_row_create(int width);
void color_row_destroy(ColorRow *row);

// Widens a row of cells by linear interpolation between their centres.
typedef struct {
    int cell_count, width;
    int32_t *cells; // for each pixel, the cell on its left, counted from the one before the first
    float *shares;  // and the share of the cell on its right
} Stretch;

// Each cell is at least a pixel wide.
Stretch stretch_create(int cell_count, double cells_per_px, int width);
void stretch_destroy(Stretch *stretch);

// Two rows of a coarser image, widened, that are kept by the lowest bit of their number.
typedef struct {
    ColorRow rows[2];
    int numbers[2];
} RowPair;

RowPair row_pair_create(int width);
void row_pair_destroy(RowPair *pair);
void row_pair_forget(RowPair *pair);
