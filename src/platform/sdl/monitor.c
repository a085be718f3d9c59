#include "platform/monitor.h"

#include "platform/sdl/names.h"
#include "platform/sdl/video.h"
#include "platform/sdl/window_sdl.h"

static bool describe(int display, Monitor *monitor) {
    SDL_DisplayMode mode;
    SDL_Rect bounds;
    if (SDL_GetDesktopDisplayMode(display, &mode) != 0 ||
        SDL_GetDisplayBounds(display, &bounds) != 0)
        return false;
    *monitor = (Monitor){.width_px = mode.w, .height_px = mode.h, .refresh_hz = mode.refresh_rate};
    copy_device_name(monitor->name, sizeof monitor->name, SDL_GetDisplayName(display));
    const Desktop *desktop = video_desktop();
    if (desktop->describe_monitor)
        desktop->describe_monitor(bounds.x + bounds.w / 2, bounds.y + bounds.h / 2, monitor);
    return true;
}

bool monitor_of_display(int display, Monitor *monitor) {
    Error unused;
    if (!video_start(&(WindowDef){.display = display}, &unused)) return false;
    bool found = describe(display, monitor);
    video_stop();
    return found;
}

bool monitor_of_window(const Window *window, Monitor *monitor) {
    return window->kind != WINDOW_OFFSCREEN &&
           describe(SDL_GetWindowDisplayIndex(window->sdl), monitor);
}
