// The pieces that a road's plan is made of.
#pragma once

#include "world/road/road.h"

typedef struct {
    double a, b, c, d;
} Cubic;

double cubic_value(const Cubic *cubic, double x);
double cubic_slope(const Cubic *cubic, double x);

typedef struct {
    double x_m, y_m, heading_rad, length_m;
    // Lines and arcs are spirals whose curvature does not change.
    enum { CURVE_SPIRAL, CURVE_CUBIC } kind;
    double start_curvature_per_m, end_curvature_per_m;
    Cubic ahead, left;    // of the parameter, in the frame of the curve's start
    double end_parameter; // 0 when it is wherever the length runs out
} Curve;

// Sets the point's x, y, heading and curvature.
void curve_place(const Curve *curve, double along_m, RoadPoint *point);
