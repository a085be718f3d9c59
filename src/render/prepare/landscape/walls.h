// A wind field's boxes, as plain buildings with snow on their roofs.
#pragma once

#include "render/prepare/scenery.h"
#include "snow/wind/air_flow.h"

// Adds the faces that are turned toward the eye.
void walls_add(SceneryMesh *mesh, IndexList *triangles, const AirFlow *flow, Vec3 eye);
