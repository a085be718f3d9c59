// How light becomes codes, for shaders/display.frag and for its twin on the processor.
#pragma once

#include "render/flakes/flakes.h"

// The sRGB curve as a polynomial in the square root, highest power first, within 0.06 of a code.
#define SRGB_TERMS -0.6948052, 2.6181453, -4.0321527, 3.3349286, -1.7403483, 1.5556305, -0.0414612
// The R2 sequence's steps across and up, which spread the dither evenly over even a few pixels.
#define DITHER_STEPS 0.75487767, 0.56984029
// Just under one code from end to end, so that black and white stay pure.
#define DITHER_CODES 0.96

// What a picture is made of.
typedef struct {
    const Target *scene; // without one, the picture is an even field of the horizon
    const Target *glow;  // or NULL
    FlakeLayer flakes;
} Layers;

typedef struct {
    Color horizon;
    double exposure;
    double knee, bend; // past the knee, the tone curve falls short by bend * (light - knee)^2
    bool overlay;
    double veil;
} Encoding;
