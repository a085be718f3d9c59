// What stands in for a desktop's folder in a build that leaves it out.
#include "platform/desktop.h"
#include "platform/display_loss.h"
#include "platform/overlay_window.h"

#ifndef PLOWLAB_WAYLAND
const Desktop DESKTOP_WAYLAND = {.sdl_driver = "wayland", .queues_frames = true};
#endif

#ifndef _WIN32
const Desktop DESKTOP_WINDOWS = {.sdl_driver = "windows"};
#endif

#ifndef PLOWLAB_X11

const Desktop DESKTOP_X11 = {.sdl_driver = "x11"};

void display_loss_watch(const char *message) {
    (void)message;
}

#endif

#if !defined PLOWLAB_X11 && !defined _WIN32

static bool refuse_overlay(Error *error) {
    return FAIL(error, ERROR_FAILED,
                "The overlay needs an X11 desktop with a compositor, and this plowlab was built "
                "without X11. Build it with -DPLOWLAB_X11=ON.");
}

Window *overlay_window_create(int display, WindowDrawing drawing, Error *error) {
    (void)display, (void)drawing;
    refuse_overlay(error);
    return NULL;
}

bool overlay_window_keep_on_top(Window *window, Error *error) {
    (void)window;
    return refuse_overlay(error);
}

#endif
