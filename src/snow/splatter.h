// The cpu back end. Its picture is the same to the bit on any number of threads, with AVX2 or
// without.
#pragma once

#include "snow/snow.h"

typedef struct Splatter Splatter;

// `threads` of 0 means one for each processor. The snow must outlive it.
Splatter *splatter_create(Snow *snow, int width, int height, int threads, Error *error);
void splatter_destroy(Splatter *splatter);
// Takes the memory that the snow's stage will need, so that its frames take none.
void splatter_prepare(Splatter *splatter);

// The pixels in each row of its picture, of which the last few may be spare.
static inline int splatter_row_length(int width) {
    return (width + 3) / 4 * 4;
}

// Starts on the flakes and the cloud, and returns at once.
void splatter_begin(Splatter *splatter, const Flurry *flurry, bool additive);
// Premultiplied RGBA in half floats, from the bottom row up.
const uint16_t *splatter_end(Splatter *splatter);
int splatter_flakes_in_view(const Splatter *splatter);
