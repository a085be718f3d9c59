// The members of DESKTOP_WINDOWS, each in the file of its name.
#pragma once

#include "platform/desktop.h"

Presenter *gdi_picture_create(Window *window);
FlipClock *compositor_clock_create(Window *window);
FlipClock *compositor_clock_create_waiting(Window *window);
KeyListener *raw_keys_start(Window *window, BoundKeys *bound);
void monitor_describe(int x_px, int y_px, Monitor *monitor);
void quiet_keep(bool quiet);
