// The last pass: joins the layers, then applies exposure, the tone curve, the display's own curves
// and dither.
#pragma once

#include "render/gl.h"
#include "render/renderer.h"

typedef struct Display Display;

// Textures, each 0 when the picture has no such layer.
typedef struct {
    GLuint scene; // without one, the picture is an even field of the horizon
    GLuint flakes, glow;
} Layers;

Display *display_create(const RendererDef *def, Error *error);
void display_destroy(Display *display);
// Leaves the picture's framebuffer bound.
void display_draw(const Display *display, const Layers *layers, const Stage *stage);
void display_read_pixels(const Display *display, uint8_t *rgb);
// The light of a pixel, as a share of the display's white.
double display_luminance(const Display *display, const uint8_t *rgb);
