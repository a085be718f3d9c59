// The last pass: joins the layers, then applies exposure, the tone curve, the display's own curves
// and dither.
#pragma once

#include "render/display/encoding.h"

typedef struct Display Display;

Display *display_create(const RendererDef *def, Error *error);
void display_destroy(Display *display);
// Whether it is quicker with the flakes in memory than in a texture.
bool display_reads_memory(const Display *display);
// Leaves the picture's framebuffer bound.
void display_draw(const Display *display, const Layers *layers, const Stage *stage);
void display_read_pixels(const Display *display, uint8_t *rgb);
// The light of a pixel, as a share of the display's white.
double display_luminance(const Display *display, const uint8_t *rgb);
