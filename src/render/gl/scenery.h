// Draws the triangles of render/prepare/scenery.h.
#pragma once

#include "base/error.h"
#include "render/prepare/scenery.h"
#include "render/prepare/textures.h"

typedef struct SceneryPass SceneryPass;

SceneryPass *scenery_pass_create(Error *error);
void scenery_pass_destroy(SceneryPass *pass);
void scenery_pass_load(SceneryPass *pass, const SceneryTextures *textures);
// Into the bound target and its depth.
void scenery_pass_draw(const SceneryPass *pass, const Scenery *scenery);
// Draws an empty triangle of every material, so that no shader is left for mid-trial.
void scenery_pass_rehearse(const SceneryPass *pass);
