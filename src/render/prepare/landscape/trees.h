// The site's trees, as upright pictures that face the eye.
#pragma once

#include "render/prepare/landscape/banded_mesh.h"
#include "render/prepare/landscape/clumps.h"
#include "render/prepare/landscape/site.h"

// It starts as {0}.
typedef struct {
    Clumps clumps;
    BandedMesh banded; // of the frame
    size_t seen_capacity;
    struct SeenTree *seen;
} Trees;

void trees_prepare(Trees *trees, const Site *site);
void trees_gather(Trees *trees, const Site *site, const Sight *sight);
void trees_set_look(SceneryLook *look, const Stage *stage);
void trees_release(Trees *trees);
