// Linear light with sRGB primaries.
#pragma once

#include <math.h>

typedef struct {
    double r, g, b;
} Color;

static inline double color_luminance(Color c) {
    return 0.2126 * c.r + 0.7152 * c.g + 0.0722 * c.b;
}
static inline double color_peak(Color c) {
    return fmax(c.r, fmax(c.g, c.b));
}
static inline Color color_scale(Color c, double k) {
    return (Color){c.r * k, c.g * k, c.b * k};
}
static inline Color color_add(Color a, Color b) {
    return (Color){a.r + b.r, a.g + b.g, a.b + b.b};
}
static inline Color color_mix(Color from, Color to, double share) {
    return color_add(color_scale(from, 1 - share), color_scale(to, share));
}
static inline double srgb_to_linear(double code) {
    return code <= 0.04045 ? code / 12.92 : pow((code + 0.055) / 1.055, 2.4);
}
static inline double linear_to_srgb(double light) {
    return light <= 0.0031308 ? light * 12.92 : 1.055 * pow(light, 1 / 2.4) - 0.055;
}
