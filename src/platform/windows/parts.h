// The members of DESKTOP_WINDOWS.
#pragma once

#include "platform/desktop.h"

Presenter *gdi_picture_create(Window *window);
FlipClock *compositor_clock_create(Window *window);
FlipClock *compositor_clock_create_waiting(Window *window);
KeyListener *raw_keys_start(Window *window, BoundKeys *bound);
void windows_describe_monitor(int x_px, int y_px, Monitor *monitor);
void quiet_keep(bool quiet);
