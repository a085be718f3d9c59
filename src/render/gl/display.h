// The last pass: joins the layers, then applies exposure, the tone curve, the display's own curves
// and dither.
#pragma once

#include "render/gl/gl.h"
#include "render/prepare/encoding.h"

// What a picture is made of. Each may be NULL.
typedef struct {
    const Target *scene, *flakes, *glow;
} PictureLayers;

// It starts as {0}, which is safe to destroy.
typedef struct {
    GLuint program, code_table, empty_array;
} DisplayPass;

bool display_pass_create(DisplayPass *pass, const Encoding *encoding, Error *error);
void display_pass_destroy(DisplayPass *pass);
// Into the bound target.
void display_pass_draw(const DisplayPass *pass, const PictureLayers *layers, ToneCurve tone);
