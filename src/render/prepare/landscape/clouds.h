// The cloud layer and the haze under it, as what lies in the sky is seen through them.
#pragma once

#include "render/prepare/scenery.h"
#include "render/prepare/textures.h"
#include "world/stage.h"

void clouds_set_look(SceneryLook *look, const Stage *stage);
// The share of the sky's own light that comes through the haze, at the sine of an elevation.
float clouds_clearness(const SceneryLook *look, float height);
// Where a line of sight meets the clouds' texture, before the division by z.
vec3s clouds_place(const Stage *stage, vec3s toward);
// As shaders/scenery/sky.glsl has it, from the nearest texel.
float clouds_opacity(const SceneryLook *look, const SceneryTexture *texture, vec3s place);
