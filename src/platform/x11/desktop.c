#include "platform/x11/flip_clock.h"
#include "platform/x11/monitor.h"
#include "platform/x11/raw_keys.h"
#include "platform/x11/shared_picture.h"
#include "platform/x11/xlib.h"

// Xorg flips only a window that covers the whole root window.
static OnsetQuality swap_quality(Window *window) {
    X11Handles x = x11_handles(window);
    if (x11_is_xwayland(x.display)) return ONSET_XWAYLAND;
    XWindowAttributes own, root;
    bool covers = XGetWindowAttributes(x.display, x.window, &own) &&
                  XGetWindowAttributes(x.display, own.root, &root) && own.width == root.width &&
                  own.height == root.height;
    return covers ? ONSET_UNVERIFIED : ONSET_COPY;
}

const Desktop DESKTOP_X11 = {
    .sdl_driver = "x11",
    .present_pixels = shared_picture_create,
    .flip_clock = x11_flip_clock_create,
    .retrace_clock = x11_retrace_clock_create,
    .swap_quality = swap_quality,
    .listen_for_keys = raw_keys_start,
    .describe_monitor = x11_describe_monitor,
};
