// Reading and writing rows, several pixels at a time.
#pragma once

#include "base/lanes.h"
#include "render/cpu/rows.h"

#define COLOR_LANES(...) lanes3_all((const float[]){__VA_ARGS__})

LANES_INLINE Lanes3 row_load(const ColorRow *row, int x) {
    return lanes_load3(row->planes[0] + x, row->planes[1] + x, row->planes[2] + x);
}

LANES_INLINE void row_store(const ColorRow *row, int x, Lanes3 color) {
    lanes_store(row->planes[0] + x, color.x);
    lanes_store(row->planes[1] + x, color.y);
    lanes_store(row->planes[2] + x, color.z);
}

// Lays a premultiplied colour over the lanes in `which`.
LANES_INLINE void row_blend(const ColorRow *row, int x, Lanes3 color, Lanes opacity, Ints which) {
    Lanes3 shown = {lanes_only(which, color.x), lanes_only(which, color.y),
                    lanes_only(which, color.z)};
    row_store(row, x, lanes3_step(shown, row_load(row, x), 1 - lanes_only(which, opacity)));
}

// The centres of the pixels from x.
LANES_INLINE Lanes centres_from(int x) {
    return lanes_from_ints(lanes_numbers()) + ((float)x + 0.5F);
}

// The cells start at the second float of each of `cells`, whose ends this fills in.
LANES_INLINE void row_stretch(const Stretch *stretch, const ColorRow *cells, const ColorRow *wide,
                              int plane_count) {
    const ColorRow from = *cells, to = *wide;
    for (int i = 0; i < plane_count; i++) {
        from.planes[i][0] = from.planes[i][1];
        from.planes[i][stretch->cell_count + 1] = from.planes[i][stretch->cell_count];
    }
    for (int x = 0, width = stretch->width; x < width; x += LANES) {
        int first = stretch->cells[x];
        Ints order = lanes_load_ints(stretch->cells + x) - first;
        Lanes share = lanes_load(stretch->shares + x);
#pragma GCC unroll 4
        for (int i = 0; i < plane_count; i++) {
            const float *left = from.planes[i] + first;
            lanes_store(to.planes[i] + x,
                        lanes_mix(lanes_pick(lanes_load(left), order),
                                  lanes_pick(lanes_load(left + 1), order), share));
        }
    }
}

// The two rows of a pair on either side of a place.
typedef struct {
    ColorRow below, above;
    float share_above;
} RowsBetween;

typedef void RowMaker(const void *context, int number, const ColorRow *row);

// `place` is among the rows' centres. It makes whichever of the two the pair does not hold.
LANES_INLINE RowsBetween rows_between(RowPair *pair, float place, RowMaker *make,
                                      const void *context) {
    int below = (int)(place + 2) - 2;
    for (int number = below; number <= below + 1; number++) {
        if (pair->numbers[number & 1] != number) make(context, number, &pair->rows[number & 1]);
        pair->numbers[number & 1] = number;
    }
    return (RowsBetween){pair->rows[below & 1], pair->rows[~below & 1], place - (float)below};
}

LANES_INLINE Lanes plane_between(const RowsBetween *rows, int plane, int x) {
    return lanes_mix(lanes_load(rows->below.planes[plane] + x),
                     lanes_load(rows->above.planes[plane] + x), lanes_all(rows->share_above));
}

LANES_INLINE Lanes3 color_between(const RowsBetween *rows, int x) {
    return (Lanes3){plane_between(rows, 0, x), plane_between(rows, 1, x),
                    plane_between(rows, 2, x)};
}
