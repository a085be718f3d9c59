#pragma once

#include "render/prepare/landscape/clouds.h"

// Far beyond the land, and still short of what a float's depth can tell from infinity.
#define SKY_DOME_M 1e6F

// Adds the part of the sky that differs from the horizon.
void sky_dome_add(SceneryMesh *mesh, IndexList *triangles, const Stage *stage,
                  const SceneryLook *look);
