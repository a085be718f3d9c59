// The site's terrain under the trial's snow and street lamps.
#pragma once

#include "render/prepare/landscape/ground_batch.h"
#include "render/prepare/landscape/site.h"

// It starts as {0}.
typedef struct {
    const Site *site;
    size_t vertex_capacity, index_capacity;
    GroundVertex *vertices;
    uint32_t *batch_indices; // where each vertex is in this frame's batch, or 0
} Land;

void land_prepare(Land *land, const Site *site, const Stage *stage);
void land_add_to_batch(Land *land, GroundBatch *batch);
void land_release(Land *land);
