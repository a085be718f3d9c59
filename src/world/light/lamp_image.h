// How a lamp looks from the eye: its face, the glare of what the display cannot show, and its halo.
// Luminances are in units of the horizon's, and a flux is a luminance times a solid angle.
#pragma once

#include "world/scene.h"

enum { BLOOM_SCALE_COUNT = 4, BLOOM_NEAR_SCALE_COUNT = 2 };

// The near scales fall as (1 - r^2 / radius^2)^4 from the lamp's edge, and so end at their radius.
// The wide ones fall as (1 + r^2 / radius^2)^-2.
typedef struct {
    double radius_deg, share; // of the bloom's flux
} BloomScale;

extern const BloomScale BLOOM_SCALES[BLOOM_SCALE_COUNT];
// The angle over which fog's forward scattering falls off: (1 - g) / sqrt(g), with g = 0.85.
#define HALO_WIDTH_RAD 0.163

typedef struct {
    double width_rad, height_rad;
    Color flux;       // of the face
    Color shown_flux; // the same, but held to a few times the display's white, which keeps its hue
    bool clipped;     // the face, on its backdrop, is past the straight part of the tone curve
    Color bloom_flux;
    // At an angle a, the halo is
    //   halo * (1 - a / hypot(a, HALO_WIDTH_RAD)) / hypot(a, halo_core_rad)
    Color halo;
    double halo_core_rad;
} LampImage;

// Of scene->lights[index], which is a vehicle's lamp or a street lamp. A face narrower than
// `smallest_rad` is spread over that angle, and keeps its flux.
LampImage lamp_image_of(const Scene *scene, size_t index, double smallest_rad);
// What the vehicle's faces are added to: its own mean light and the haze in front of it.
Color lamp_backdrop(const Scene *scene);
// At night the glow of a lamp in fog can pass the display's white over much of the screen. So the
// sum of all wide glows has a tone curve of its own, straight at first, then logarithmic from about
// this share of white.
#define GLOW_KNEE 0.05
Color lamp_glow_as_shown(Color glow, double exposure);
// The bloom and halo of a small lamp at an angle from its centre.
Color lamp_image_glow(const LampImage *image, double angle_rad);
