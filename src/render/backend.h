// What a back end does. Each draws all of a Frame, and knows nothing of the other.
#pragma once

#include "platform/window.h"
#include "render/prepare/frame.h"

typedef struct {
    const RendererDef *def;
    const Encoding *encoding;
    Window *window; // NULL to draw into an image of its own
    Workers *workers;
    const Frame *frame; // for its sizes and its snow
} BackendDef;

// `self` is what `create` returned. All that the def points to must outlive it.
typedef struct {
    const char *name;
    void *(*create)(const BackendDef *def, Error *error);
    void (*destroy)(void *self);
    // Takes a trial's textures, vehicle and memory from its blank frame, so that its frames take
    // none.
    bool (*load)(void *self, const Frame *frame, Error *error);
    // Then, given the trial's first frame, does what a driver would put off until it drew that.
    // It may be NULL, as may `finish`.
    bool (*rehearse)(void *self, const Frame *frame, Error *error);
    void (*draw)(void *self, const Frame *frame);
    // As renderer_cover.
    void (*cover)(void *self, const uint32_t *pixels, const PixelRect *rects, size_t count);
    void (*finish)(void *self);

    // The rest tell of the frame last drawn, and may wait for it.
    void (*read_pixels)(void *self, uint8_t *rgb);
    // The share of each pixel in the vehicle's rectangle that it covers. `coverage` is the whole
    // screen, the bottom row first.
    void (*read_coverage)(void *self, PixelRect rect, float *coverage);
    int (*flakes_in_view)(void *self);
    // Whether any light was not a number, or was infinite, before it became a code.
    bool (*is_broken)(void *self);
} BackendCalls;

extern const BackendCalls BACKEND_CALLS_GL, BACKEND_CALLS_CPU;
