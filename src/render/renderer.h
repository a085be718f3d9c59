// Draws a Scene. Every command draws through this one path.
#pragma once

#include <stdint.h>

#include "platform/window.h"
#include "world/scene.h"
#include "world/view.h"

typedef struct Renderer Renderer;

typedef enum { BACKEND_AUTO, BACKEND_GL, BACKEND_CPU } Backend;

// What to open the window with. BACKEND_AUTO is then gl on a graphics card, and cpu elsewhere.
WindowDrawing backend_drawing(Backend backend);

// Counts the changes to what a stored trial looks like, so that a replay can say when its pixels
// may differ from what the subject saw. Release 1.0 was 1.
enum { RENDERER_EDITION = 2 };

enum { DISPLAY_CURVE_POINTS = 256 };

// The light that a display gives for each code of red, green and blue, as a share of its white.
// The three values at 255 add up to 1.
typedef struct {
    float luminance[3][DISPLAY_CURVE_POINTS];
    // How much of each of its primaries (the rows) makes up each of sRGB's. A row adds up to 1.
    float from_srgb[3][3];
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
    int threads; // 0 for one on each processor
    int lanes;   // the most floats to work on at once: 4, 8 or 16; 0 for all that the processor can
} RendererDef;

RendererDef renderer_def_default(void);
// The window was opened with backend_drawing, and must outlive it. Offscreen it may be NULL, and
// cpu then touches neither SDL nor OpenGL.
Renderer *renderer_create(Window *window, const RendererDef *def, Error *error);
void renderer_destroy(Renderer *renderer);
const RendererDef *renderer_def(const Renderer *renderer);
const DisplayCurves *renderer_curves(const Renderer *renderer); // its def's, or sRGB's
const char *renderer_backend_name(const Renderer *renderer);    // "gl" or "cpu"
const char *renderer_gl_name(const Renderer *renderer);         // the driver that draws, or "none"

// Does a trial's slow work, so that none is left for its frames. Call it again if the stage
// changes.
bool renderer_prepare(Renderer *renderer, const Stage *stage, Error *error);
void renderer_draw(Renderer *renderer, const Scene *scene);
// An even field at the horizon's luminance and colour.
void renderer_draw_blank(Renderer *renderer, const Stage *stage);
// Lays parts of an image of the picture's size over it. The pixels are premultiplied 0xAARRGGBB,
// the top row first. The rectangles count from the top-left corner, and do not overlap.
void renderer_cover(Renderer *renderer, const uint32_t *pixels, const PixelRect *rects,
                    size_t count);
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
// Whether any of its light was infinite or not a number. It may read the whole frame back.
bool renderer_frame_is_broken(const Renderer *renderer);
// The vehicle's contrast against what surrounds it on screen. It reads pixels back, so it belongs
// outside the timed frames, and it leaves the picture undefined.
double renderer_measure_surround_contrast(Renderer *renderer, const Scene *scene);
// Likewise, the root mean square contrast against the horizon of what the vehicle hides.
double renderer_measure_backdrop(Renderer *renderer, const Scene *scene);
