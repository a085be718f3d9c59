// The X server's word, through its Present extension, on each frame that a window shows: when, and
// whether by a flip or a copy. Any client may listen, so this also hears Mesa's OpenGL frames.
#pragma once

#include "platform/x11/xlib.h"

typedef struct {
    Display *display;
    int opcode;
} PresentEvents;

// False where there is no such extension, or no retrace for it to wait for. `display` must be a
// connection whose events nobody else reads.
bool present_events_listen(PresentEvents *events, Display *display, const Window *window);
// Takes the next report, and waits up to `patience_s` for it.
bool present_events_next(PresentEvents *events, double patience_s, Flip *flip);
