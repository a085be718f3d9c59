// The display driver's own record of when a swap reached the screen (GLX_OML_sync_control).
#pragma once

#include "platform/window.h"

typedef struct FlipClock FlipClock;

FlipClock *flip_clock_create(Window *window); // NULL where the driver keeps none
void flip_clock_destroy(FlipClock *clock);
// Waits for the last swap to happen, and returns its time, or NAN.
double flip_clock_wait_s(FlipClock *clock);
