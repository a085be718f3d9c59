// A smooth curve through noisy, unevenly spaced points (a penalised cubic B-spline).
#pragma once

#include "base/arena.h"
#include "base/vec3.h"

typedef struct {
    double t; // distance along the points
    Vec3 at;
} SplinePoint;

typedef struct {
    double start, knot_spacing;
    size_t span_count;
    Vec3 *controls;
} Spline;

typedef struct {
    Vec3 at, slope, bend; // the value and its first two derivatives
} SplineValue;

// Waves of length `cutoff` keep half their height: shorter ones vanish and longer ones stay.
// `t` rises from point to point, and there are at least two points.
Spline spline_fit(Arena *arena, const SplinePoint *points, size_t count, double knot_spacing,
                  double cutoff);
SplineValue spline_at(const Spline *spline, double t);
