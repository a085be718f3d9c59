#include "render/cpu/rows.h"

#include <assert.h>
#include <limits.h>
#include <math.h>

#include "base/memory.h"

enum { ALIGNMENT = 64 }; // a cache line

// The byte before a plane says how far it lies into its allocation.
float *plane_create(size_t count) {
    unsigned char *memory = NEW(unsigned char, sizeof(float) * (count + ROW_SPARE) + ALIGNMENT);
    unsigned char offset = (unsigned char)(ALIGNMENT - (uintptr_t)memory % ALIGNMENT);
    memory[offset - 1] = offset;
    return (float *)(memory + offset);
}

void plane_destroy(void *plane) {
    unsigned char *start = plane;
    if (start) free(start - start[-1]);
}

ColorRow color_row_create(int width) {
    ColorRow row;
    for (int i = 0; i < 4; i++) row.planes[i] = plane_create((size_t)width);
    return row;
}

void color_row_destroy(ColorRow *row) {
    for (int i = 0; i < 4; i++) plane_destroy(row->planes[i]);
}

Stretch stretch_create(int cell_count, double cells_per_px, int width) {
    assert(cells_per_px <= 1);
    size_t length = (size_t)width + ROW_SPARE;
    Stretch stretch = {cell_count, width, NEW(int32_t, length), NEW(float, length)};
    for (size_t x = 0; x < length; x++) {
        double place = fmin(((double)x + 0.5) * cells_per_px + 0.5, cell_count);
        stretch.cells[x] = (int32_t)place;
        stretch.shares[x] = (float)(place - floor(place));
    }
    return stretch;
}

void stretch_destroy(Stretch *stretch) {
    free(stretch->cells);
    free(stretch->shares);
}

RowPair row_pair_create(int width) {
    return (RowPair){{color_row_create(width), color_row_create(width)}, {INT_MIN, INT_MIN}};
}

void row_pair_destroy(RowPair *pair) {
    for (int i = 0; i < 2; i++) color_row_destroy(&pair->rows[i]);
}

void row_pair_forget(RowPair *pair) {
    pair->numbers[0] = pair->numbers[1] = INT_MIN;
}
