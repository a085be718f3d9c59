#include "rig/chromaticity.h"

#include "base/color.h"
#include "base/vec3.h"

// Generous boxes, which hold everything from a poor laptop's primaries to Rec. 2020's.
bool chromaticities_are_primaries(const Chromaticity primaries[3]) {
    static const Chromaticity LOW[] = {{0.5, 0.25}, {0.1, 0.48}, {0.1, 0.02}};
    static const Chromaticity HIGH[] = {{0.74, 0.42}, {0.42, 0.84}, {0.22, 0.2}};
    for (int i = 0; i < 3; i++)
        if (!(primaries[i].x >= LOW[i].x && primaries[i].x <= HIGH[i].x &&
              primaries[i].y >= LOW[i].y && primaries[i].y <= HIGH[i].y))
            return false;
    return true;
}

// CIE XYZ as the responses of three sharpened cones, by Bradford's matrix, as ICC profiles use it.
static Vec3 cones_of(Vec3 xyz) {
    return (Vec3){vec3_dot(xyz, (Vec3){0.8951, 0.2664, -0.1614}),
                  vec3_dot(xyz, (Vec3){-0.7502, 1.7135, 0.0367}),
                  vec3_dot(xyz, (Vec3){0.0389, -0.0685, 1.0296})};
}

// Each primary's cone responses, as shares of those to white.
static void adapt(const Chromaticity primaries[3], const double shares[3], Vec3 cones[3]) {
    Vec3 white = {0};
    for (int i = 0; i < 3; i++) {
        double x = primaries[i].x, y = primaries[i].y;
        cones[i] = cones_of(vec3_scale((Vec3){x, y, 1 - x - y}, shares[i] / y));
        white = vec3_add(white, cones[i]);
    }
    for (int i = 0; i < 3; i++)
        cones[i] = (Vec3){cones[i].x / white.x, cones[i].y / white.y, cones[i].z / white.z};
}

void chromaticities_find_mixes(const Chromaticity primaries[3], const double shares[3],
                               float from_srgb[3][3]) {
    static const Chromaticity SRGB[] = {{0.64, 0.33}, {0.3, 0.6}, {0.15, 0.06}};
    Vec3 own[3], wanted[3];
    adapt(primaries, shares, own);
    adapt(SRGB,
          (const double[]){color_luminance((Color){1, 0, 0}), color_luminance((Color){0, 1, 0}),
                           color_luminance((Color){0, 0, 1})},
          wanted);
    for (int row = 0; row < 3; row++) { // by Cramer's rule
        Vec3 others = vec3_cross(own[(row + 1) % 3], own[(row + 2) % 3]);
        for (int i = 0; i < 3; i++)
            from_srgb[row][i] = (float)(vec3_dot(wanted[i], others) / vec3_dot(own[row], others));
    }
}
