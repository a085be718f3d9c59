// How light becomes a display's codes: exposure, the tone curve, the display's curves and dither.
#pragma once

#include "render/prepare/floats.h"
#include "render/renderer.h"

// The sRGB curve as a polynomial in the square root, highest power first, within 0.06 of a code.
#define SRGB_TERMS                                                                                 \
    -0.6948052F, 2.6181453F, -4.0321527F, 3.3349286F, -1.7403483F, 1.5556305F, -0.0414612F
// The R2 sequence's steps across and up, which spread the dither evenly over even a few pixels. It
// stands still, so that it adds no flicker.
#define DITHER_STEPS 0.75487767, 0.56984029
// Just under one code from end to end, so that black and white stay pure.
#define DITHER_CODES 0.96F

enum { CODE_TABLE_POINTS = 4096 };

// What stays the same for a display.
typedef struct {
    DisplayCurves curves;
    bool is_srgb;
    // Unless it is sRGB: the code, over 255 and with a fraction for the dither, that gives each
    // share of a primary's full light. It is spaced by the share's square root, which keeps it fine
    // in the dark.
    float codes[3][CODE_TABLE_POINTS];
    vec3s primaries; // each one's share of the display's white
    float black;     // likewise
    bool overlay;    // the picture has an alpha, and no dither
    float backdrop;  // the opacity of the horizon's colour where there is no scenery
} Encoding;

void encoding_init(Encoding *encoding, const RendererDef *def);
// The light of a pixel, as a share of the display's white.
double encoding_luminance(const Encoding *encoding, const uint8_t *rgb);

// Straight up to the knee, then a parabola that falls short by bend * (light - knee)^2 and levels
// off at white.
typedef struct {
    float knee, bend;
} ToneCurve;

ToneCurve tone_curve_of(const Stage *stage);
