// The road and its verges, as rows of vertices that are fixed in the world.
#pragma once

#include "render/prepare/landscape/clumps.h"
#include "render/prepare/landscape/ground_batch.h"
#include "render/prepare/landscape/site.h"

// It starts as {0}.
typedef struct {
    size_t row_count, row_capacity;
    struct RibbonRow *rows;
    Clumps clumps;    // of the stretches from each row to the next
    int near_columns; // across the road
} Ribbon;

void ribbon_prepare(Ribbon *ribbon, const Site *site, const Stage *stage);
size_t ribbon_vertex_count(const Ribbon *ribbon); // the most that it adds to a batch
void ribbon_add_to_batch(const Ribbon *ribbon, GroundBatch *batch);
void ribbon_release(Ribbon *ribbon);
