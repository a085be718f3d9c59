// The road's furniture, as bars whose share of each pixel is worked out exactly.
#pragma once

#include "render/prepare/landscape/banded_mesh.h"
#include "render/prepare/landscape/clumps.h"
#include "render/prepare/landscape/furniture.h"

// It starts as {0}.
typedef struct {
    Furniture furniture;
    Clumps clumps;
    BandedMesh banded; // of the frame
    size_t seen_capacity;
    struct SeenBar *seen;
} Posts;

void posts_prepare(Posts *posts, const Site *site, const Stage *stage);
void posts_gather(Posts *posts, const Sight *sight);
void posts_release(Posts *posts);
