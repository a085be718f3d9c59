// What can be known of a monitor and the way that it is driven.
#pragma once

#include "platform/window.h"

enum { MONITOR_RAMP_POINTS = 9 };

// Whatever is unknown is empty or zero.
typedef struct {
    char name[128];
    char edid[9]; // a checksum of its description of itself, which differs between two of a model
    int width_mm;
    int width_px, height_px, refresh_hz;
    bool ramp_known;
    // The graphics card's gamma ramp for red, green and blue, from 0 to 1 at even steps of the
    // code.
    double ramp[3][MONITOR_RAMP_POINTS];
} Monitor;

// These are all unknown where there is no such display, and offscreen.
Monitor monitor_of_display(int display);
Monitor monitor_of_window(const Window *window);
