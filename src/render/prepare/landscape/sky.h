// The sky: a dome that is lit once for a trial, and the stars, sun and moon before it.
#pragma once

#include "render/prepare/landscape/clouds.h"
#include "render/prepare/landscape/sight.h"

// It starts as {0}.
typedef struct {
    SceneryMesh mesh;
    IndexList triangles;
    size_t dome_vertex_count;
    size_t dome_end, stars_end; // in the indices; the discs come last
    size_t star_count;
    struct Star *stars;
} SkyMesh;

// An even sky is the horizon's colour all over, and has no triangles.
bool sky_is_even(const Stage *stage);
void sky_mesh_prepare(SkyMesh *sky, const Stage *stage, const SceneryLook *look,
                      const SceneryTexture *clouds);
void sky_mesh_gather(SkyMesh *sky, const Sight *sight);
void sky_mesh_release(SkyMesh *sky);
