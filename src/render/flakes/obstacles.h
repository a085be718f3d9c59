// A wind field's boxes, drawn as plain buildings with snow on their roofs.
#pragma once

#include "render/gl.h"
#include "snow/wind/air_flow.h"

typedef struct Obstacles Obstacles;

Obstacles *obstacles_create(Error *error);
void obstacles_destroy(Obstacles *obstacles);
void obstacles_set_eye(Obstacles *obstacles, Vec3 eye);
// Into the bound target and its depth.
void obstacles_draw(const Obstacles *obstacles, const AirFlow *flow);
