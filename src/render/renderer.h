// Draws a Scene. Every command draws through this one path.
#pragma once

#include <stdint.h>

#include "world/scene.h"

typedef struct Renderer Renderer;

typedef enum { BACKEND_AUTO, BACKEND_GL, BACKEND_CPU } Backend;

enum { DISPLAY_CURVE_POINTS = 256 };

// The light that a display gives for each code of red, green and blue, as a share of its white.
// The three values at 255 add up to 1.
typedef struct {
    float luminance[3][DISPLAY_CURVE_POINTS];
} DisplayCurves;

DisplayCurves display_curves_srgb(void);

typedef struct {
    int width, height;
    double fov_deg; // horizontal
    int flakes;
    Backend backend;
    const DisplayCurves *curves; // NULL for sRGB
    bool offscreen;              // draw into an image of its own, not into the window
    // Draws only the flakes, as premultiplied alpha for a transparent window, over a veil of the
    // horizon's colour that hides this share of what is behind.
    bool overlay;
    double veil;
} RendererDef;

RendererDef renderer_def_default(void);
// Needs a current OpenGL context (platform/window.h).
Renderer *renderer_create(const RendererDef *def, Error *error);
void renderer_destroy(Renderer *renderer);
const char *renderer_backend_name(const Renderer *renderer); // "gl" or "cpu"
const char *renderer_gl_name(const Renderer *renderer);

// Does a trial's slow work, so that none is left for its frames. Call it again if the stage
// changes.
bool renderer_prepare(Renderer *renderer, const Stage *stage, Error *error);
void renderer_draw(Renderer *renderer, const Scene *scene);
// An even field at the horizon's luminance and colour.
void renderer_draw_blank(Renderer *renderer, const Stage *stage);
// Returns once all drawing is done.
void renderer_finish(Renderer *renderer);
// What the window would show: width * height * 3 bytes, the top row first.
void renderer_read_pixels(Renderer *renderer, uint8_t *rgb);

// Of the last frame drawn.
typedef struct {
    int flakes_in_view;
    bool lamps_clipped;
} FrameFacts;

FrameFacts renderer_frame_facts(const Renderer *renderer); // may wait for that frame
bool renderer_lamps_clipped(const Renderer *renderer);     // never waits
// The vehicle's contrast against what surrounds it on screen. It reads pixels back, so it belongs
// outside the timed frames, and it leaves the picture undefined.
double renderer_measure_surround_contrast(Renderer *renderer, const Scene *scene);
