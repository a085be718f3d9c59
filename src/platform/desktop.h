// What a desktop system adds to SDL. Each has a folder of this layer. Any function may be NULL, and
// may return NULL where it cannot serve.
#pragma once

#include "platform/monitor.h"
#include "platform/onset.h"
#include "platform/presenter.h"
#include "platform/sdl/bound_keys.h"

// A window that is hidden, or on a sleeping monitor, may never be told of its frame.
#define FLIP_PATIENCE_S 0.25

typedef struct {
    double time_s; // on our clock, or NAN if the frame was never seen to arrive
    OnsetQuality quality;
} Flip;

// The system's own record of when a swap reached the screen.
typedef struct FlipClock FlipClock;
struct FlipClock {
    const char *method, *copy_method; // onset methods; the second is for ONSET_COPY
    bool holds_unsynced;              // it tells sync itself, and its times are true even without
    void (*expect)(FlipClock *clock); // just before a swap; may be NULL
    Flip (*wait)(FlipClock *clock);   // for that swap
    void (*destroy)(FlipClock *clock);
    bool blind_to_queue; // it stamps the end of a swap, which a third buffer brings early
};

typedef struct {
    const char *sdl_driver;
    bool queues_frames; // so that only a flip clock can tell when one is shown
    Presenter *(*present_pixels)(Window *window); // without OpenGL
    FlipClock *(*flip_clock)(Window *window);
    FlipClock *(*retrace_clock)(Window *window); // waits for the next retrace, whatever it shows
    // The best that a swap can be here when no flip clock tells. NULL means ONSET_UNVERIFIED.
    OnsetQuality (*swap_quality)(Window *window);
    KeyListener *(*listen_for_keys)(Window *window, BoundKeys *keys);
    void (*describe_monitor)(int x_px, int y_px, Monitor *monitor); // adds to SDL's account
    void (*keep_quiet)(bool quiet); // holds off what would break in on a subject
} Desktop;

extern const Desktop DESKTOP_X11, DESKTOP_WAYLAND, DESKTOP_WINDOWS;
