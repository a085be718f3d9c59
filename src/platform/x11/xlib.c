#include "platform/x11/xlib.h"

#include <assert.h>

X11Handles x11_handles(const Window *window) {
    SDL_SysWMinfo info = {0};
    SDL_VERSION(&info.version);
    SDL_GetWindowWMInfo(window->sdl, &info);
    assert(info.subsystem == SDL_SYSWM_X11);
    return (X11Handles){info.info.x11.display, info.info.x11.window};
}

Display *x11_connect(const Window *window) {
    Display *first = x11_handles(window).display;
    XSync(first, False); // so that the window exists for the second
    return XOpenDisplay(DisplayString(first));
}

// Before version 23.1 it has no extension of its own, but names its outputs after itself.
bool x11_is_xwayland(Display *display) {
    int unused;
    if (XQueryExtension(display, "XWAYLAND", &unused, &unused, &unused)) return true;
    if (!XRRQueryExtension(display, &unused, &unused)) return false;
    XRRScreenResources *screen = XRRGetScreenResourcesCurrent(display, DefaultRootWindow(display));
    XRROutputInfo *output =
        screen && screen->noutput ? XRRGetOutputInfo(display, screen, screen->outputs[0]) : NULL;
    bool named = output && strstr(output->name, "XWAYLAND");
    if (output) XRRFreeOutputInfo(output);
    if (screen) XRRFreeScreenResources(screen);
    return named;
}
