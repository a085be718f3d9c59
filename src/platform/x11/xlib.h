// Xlib and its extensions, with its Window renamed XWindow, and the X side of one of ours.
#pragma once

#include "platform/sdl/window_sdl.h"

#define Window XWindow
#include <SDL_syswm.h>
#include <X11/XKBlib.h>
#include <X11/Xatom.h>
#include <X11/Xutil.h>
#include <X11/extensions/XInput2.h>
#include <X11/extensions/XShm.h>
#include <X11/extensions/Xfixes.h>
#include <X11/extensions/Xpresent.h>
#include <X11/extensions/Xrandr.h>
#include <X11/extensions/shapeconst.h>
#undef Window

typedef struct {
    Display *display; // SDL's connection
    XWindow window;
} X11Handles;

X11Handles x11_handles(const Window *window);
// Another connection to the window's server, whose events SDL cannot take. NULL if it is refused.
Display *x11_connect(const Window *window);
bool x11_is_xwayland(Display *display);
