// A triangle made ready to be drawn row by row. Pixels are counted as in world/view.h.
#pragma once

#include <stdbool.h>

#include "render/prepare/floats.h"

// A place times its depth, which keeps it linear: x and y are pixels, and z is the depth.
typedef vec3s DeepPoint;

typedef struct {
    float per_y, at_zero;
} ScreenEdge; // x = at_zero + per_y * y

// Its value at the triangle's `left` and `bottom`, and its slopes.
typedef struct {
    float at, per_x, per_y;
} ScreenPlane;

// It holds the points with bottom <= y < top that are at or right of both left edges, and left of
// both right ones. Two triangles work a shared edge out alike, so they leave no crack.
typedef struct {
    float left, right, bottom, top;
    ScreenEdge left_edges[2], right_edges[2];
    ScreenPlane nearness;   // 1 / depth
    ScreenPlane weights[2]; // of the second corner and the third, times the nearness
} ScreenTriangle;

typedef struct {
    float width, height;
    int rows_per_px; // of samples, evenly spaced
    bool culls_back_faces;
} TriangleTarget;

// Cuts it at the near plane. Returns how many parts may hold a sample: at most 2.
int triangle_set_up(const DeepPoint corners[3], const TriangleTarget *target,
                    ScreenTriangle *parts);

static inline float plane_at(const ScreenPlane *plane, float dx, float dy) {
    return plane->at + plane->per_x * dx + plane->per_y * dy;
}

// Whether it holds the point, and is nearer there than a depth.
bool triangle_hides(const ScreenTriangle *triangle, float x, float y, float depth_m);
