// One row of the last pass, with AVX2.
#pragma once

#include "render/display/encoding.h"

enum { ROW_BATCH_PX = 4 };

// Every array has four values a pixel.
typedef struct {
    int y, length;                     // a whole number of batches
    const uint16_t *scene, *flakes;    // half floats, or NULL
    const float *glow_low, *glow_high; // the rows of glow on either side, or NULL
    float glow_share;                  // of the high one
    uint8_t *bgra;
} Row;

typedef void (*RowEncoder)(const Row *row, const Encoding *encoding);

RowEncoder cpu_row_encoder(void); // NULL where there is no AVX2
