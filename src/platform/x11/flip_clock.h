// When a swap reached the screen on X11.
#pragma once

#include "platform/desktop.h"

// By GLX_OML_sync_control where frames go through OpenGL, and otherwise by the Present extension.
FlipClock *x11_flip_clock_create(Window *window);
FlipClock *x11_retrace_clock_create(Window *window); // by GLX_SGI_video_sync
