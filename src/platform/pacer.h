// Puts frames on the screen at a steady rate, and says when each got there.
#pragma once

#include "platform/onset.h"
#include "platform/refresh.h"
#include "platform/window.h"

typedef struct Pacer Pacer;

// Measures the display, which shows black for a second or two. Without vertical sync the
// pacer keeps 60 Hz by itself. An offscreen window gets a virtual clock that never waits.
Pacer *pacer_create(Window *window);
void pacer_destroy(Pacer *pacer);

Refresh pacer_refresh(const Pacer *pacer); // period_s is the one that frames are paced at
const char *pacer_onset_method(const Pacer *pacer);
// Of the last frame shown, or before any, as measured. A desktop may change its ways at any time.
OnsetQuality pacer_onset_quality(const Pacer *pacer);

double pacer_now_s(const Pacer *pacer);
// Call it before drawing a frame: when that frame is expected on screen.
double pacer_begin_frame(Pacer *pacer);
// Shows what was drawn, and returns when it reached the screen.
double pacer_show(Pacer *pacer);

// Hears that a frame has reached the screen before pacer_show gives up its real-time priority,
// after which a busy machine may not run it again for milliseconds. It must be quick.
typedef struct {
    void (*hear)(void *context, double shown_s);
    void *context;
} PacerTap;

void pacer_tap_next_frame(Pacer *pacer, PacerTap tap);
