// The world is kept in doubles, and a frame in cglm's floats. Subtract the eye before converting.
#pragma once

// Under AVX, cglm aligns its matrices more strictly. The kernels would then lay a frame out
// differently from the code that makes it.
#ifdef __AVX__
#include <immintrin.h>
#endif
#pragma push_macro("__AVX__")
#undef __AVX__
#include <cglm/struct/mat4.h>
#include <cglm/struct/vec3.h>
#pragma pop_macro("__AVX__")

#include "base/color.h"
#include "world/pose.h"

static inline vec3s floats_of(Vec3 vector) {
    return (vec3s){{(float)vector.x, (float)vector.y, (float)vector.z}};
}

static inline vec3s floats_of_color(Color color) {
    return (vec3s){{(float)color.r, (float)color.g, (float)color.b}};
}

static inline Vec3 doubles_of(vec3s vector) {
    return (Vec3){vector.x, vector.y, vector.z};
}

// From the pose's own coordinates to those that it is given in.
static inline mat4s floats_of_pose(const Pose *pose) {
    return (mat4s){.col = {glms_vec4(floats_of(pose->right), 0),
                           glms_vec4(floats_of(pose->forward), 0),
                           glms_vec4(floats_of(pose->up), 0), glms_vec4(floats_of(pose->at), 1)}};
}

// color_luminance's weights, for floats and for shaders.
#define LUMINANCE_WEIGHTS 0.2126F, 0.7152F, 0.0722F

static inline float floats_luminance(vec3s color) {
    return glms_vec3_dot(color, (vec3s){{LUMINANCE_WEIGHTS}});
}

// Unlike glms_vec3_lerp, it is exact at both ends.
static inline vec3s floats_mix(vec3s from, vec3s to, float share) {
    return glms_vec3_muladds(to, share, glms_vec3_scale(from, 1 - share));
}
