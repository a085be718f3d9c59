// Whether a display keeps to vertical sync. A driver can accept the request and then ignore it, so
// only the times of real swaps can tell.
#pragma once

#include <stdbool.h>

enum { REFRESH_PROBE_FRAMES = 72 };

typedef struct {
    bool steady; // swaps keep to a period that a display could have
    bool synced; // and it is this display's
    double period_s;
    double
        drawing_s;   // how much of a period is left to draw in, once a compositor has had its share
    bool slowed;     // the compositor leaves none, so that each frame lasts several retraces
    double jitter_s; // the SD of the intervals that were one period long
} Refresh;

#define SLOWED_ADVICE                                                                              \
    "The compositor begins each picture too early for the full frame rate. Lower its latency, "    \
    "as with Sway's max_render_time or Weston's repaint-window."

// How long to dawdle before each swap of the probe. Under sync that changes no interval, and
// without it no two in a row are alike, however steady the machine is.
double refresh_probe_delay_s(int frame, double nominal_hz);
// `nominal_hz` is what the display claims, or 0.
Refresh refresh_judge(const double intervals_s[REFRESH_PROBE_FRAMES], double nominal_hz);
