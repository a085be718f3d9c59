// Turns the sky, road, land, trees, posts and buildings into a frame's Scenery.
#pragma once

#include "render/prepare/scenery.h"
#include "render/prepare/setting.h"
#include "render/prepare/textures.h"
#include "snow/wind/air_flow.h"

typedef struct Landscape Landscape;

// Then it takes no preparing, and has no frames.
static inline bool landscape_is_hidden(const Stage *stage) {
    return stage->params.veil >= 1;
}

Landscape *landscape_create(void);
void landscape_destroy(Landscape *landscape);
// Cheap unless the road, the terrain, the roadside or the stretch to be driven has changed.
bool landscape_prepare(Landscape *landscape, const Stage *stage, Error *error);
const SceneryTextures *landscape_textures(const Landscape *landscape); // those loaded so far

// A frame takes these three in turn. The jobs may run at once, on any threads.
enum { LANDSCAPE_JOB_COUNT = 3 };
void landscape_begin(Landscape *landscape, const Scene *scene, const View *view,
                     const FrameSetting *setting);
void landscape_do_job(Landscape *landscape, int job);
const Scenery *landscape_end(Landscape *landscape, const AirFlow *flow); // until the next frame
