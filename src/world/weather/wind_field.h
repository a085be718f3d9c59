// A wind field: a steady wind on a grid, box obstacles and emitters. Its places are metres
// right of the lane's middle, ahead along the road, and up, from its origin on the road.
#pragma once

#include <stddef.h>

#include "base/vec3.h"

enum { OBSTACLE_LIMIT = 15, EMITTER_LIMIT = 32 };

typedef struct {
    Vec3 low, high;
} Box;

typedef enum { EMITTER_POINT, EMITTER_LINE, EMITTER_SPHERE, EMITTER_PLANE } EmitterShape;

typedef struct {
    EmitterShape shape;
    Vec3 at;
    Vec3 edges[2]; // from `at`: one for a line, two for a plane
    double radius_m;
    Vec3 velocity_mps;
    double flakes_per_s, life_s, flake_mm;
} Emitter;

typedef struct {
    double ahead_m; // the origin, from the subject's start
    Box bounds;     // of the grid, whose outer nodes lie on it
    int nodes[3];
    Vec3 *wind_mps; // x runs fastest, then y; NULL without a grid
    double fastest_mps;
    size_t obstacle_count, emitter_count;
    Box obstacles[OBSTACLE_LIMIT];
    Emitter emitters[EMITTER_LIMIT];
} WindField;

void wind_field_release(WindField *field);

// The wind at a place. Within one node's spacing outside the grid it blends into `outside_mps`.
Vec3 wind_field_at(const WindField *field, Vec3 at, Vec3 outside_mps);
