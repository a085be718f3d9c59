// Small numeric helpers and unit conversions.
#pragma once

#include <math.h>

#define MPS_PER_MPH 0.44704
#define GRAVITY_MPS2 9.81

static inline double radians(double angle_deg) {
    return angle_deg * M_PI / 180;
}
static inline double degrees(double angle_rad) {
    return angle_rad * 180 / M_PI;
}
static inline double clamp(double x, double low, double high) {
    return x < low ? low : x > high ? high : x;
}
static inline double lerp(double from, double to, double share) {
    return from + (to - from) * share;
}
static inline double smoothstep(double from, double to, double x) {
    double t = clamp((x - from) / (to - from), 0, 1);
    return t * t * (3 - 2 * t);
}
