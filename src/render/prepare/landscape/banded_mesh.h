// Polygons that blend, kept in order of their bands of distance.
#pragma once

#include "base/memory.h"
#include "render/prepare/landscape/sight.h"
#include "render/prepare/scenery.h"

// It starts as {0}.
typedef struct {
    SceneryMesh mesh;
    IndexList triangles;
    size_t band_starts[SIGHT_BANDS + 1]; // in the indices
} BandedMesh;

static inline void banded_mesh_reserve(BandedMesh *banded, size_t polygons, size_t corners) {
    RESERVE(banded->mesh.vertices, banded->mesh.capacity, polygons * corners);
    RESERVE(banded->triangles.items, banded->triangles.capacity, polygons * 3 * (corners - 2));
}

static inline void banded_mesh_release(BandedMesh *banded) {
    free(banded->mesh.vertices);
    free(banded->triangles.items);
}
