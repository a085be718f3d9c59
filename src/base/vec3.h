// Vectors in double precision, which cglm lacks: floats jitter 10 km from the origin.
// The world is right-handed, with x east, y north and z up.
#pragma once

#include <math.h>

typedef struct {
    double x, y, z;
} Vec3;

static inline Vec3 vec3_add(Vec3 a, Vec3 b) {
    return (Vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}
static inline Vec3 vec3_sub(Vec3 a, Vec3 b) {
    return (Vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}
static inline Vec3 vec3_scale(Vec3 a, double k) {
    return (Vec3){a.x * k, a.y * k, a.z * k};
}
static inline Vec3 vec3_step(Vec3 from, Vec3 along, double k) {
    return vec3_add(from, vec3_scale(along, k));
}
static inline double vec3_dot(Vec3 a, Vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}
static inline Vec3 vec3_cross(Vec3 a, Vec3 b) {
    return (Vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
static inline double vec3_length(Vec3 a) {
    return sqrt(vec3_dot(a, a));
}
static inline Vec3 vec3_unit(Vec3 a) {
    return vec3_scale(a, 1 / vec3_length(a));
}
