// Whether a display keeps to vertical sync. A driver can accept the request and then ignore it, so
// only the times of real swaps can tell.
#pragma once

#include <stdbool.h>

enum { REFRESH_PROBE_FRAMES = 72 };

typedef struct {
    bool steady; // swaps keep to a period that a display could have
    bool synced; // and it is this display's
    double period_s;
    double jitter_s; // the SD of the intervals that were one period long
} Refresh;

// How long to dawdle before each swap of the probe. Under sync that changes no interval, and
// without it no two in a row are alike, however steady the machine is.
double refresh_probe_delay_s(int frame, double nominal_hz);
// `nominal_hz` is what the display claims, or 0.
Refresh refresh_judge(const double intervals_s[REFRESH_PROBE_FRAMES], double nominal_hz);
