// A transparent window over a whole monitor, which passes every click and key to what is beneath.
#pragma once

#include "platform/window.h"

// Needs X11 and a compositor, and says so where either is missing. It stays unseen until
// overlay_window_keep_on_top. Release it with window_destroy.
Window *overlay_window_create(int display, WindowDrawing drawing, Error *error);
// Call it for each frame. Fails, with the window hidden, once the compositor has gone: the window
// would then be opaque.
bool overlay_window_keep_on_top(Window *window, Error *error);
