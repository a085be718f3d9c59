#include "platform/monitor.h"

#include "platform/sdl/names.h"
#include "platform/sdl/video.h"
#include "platform/sdl/window_sdl.h"

static Monitor describe(int display) {
    SDL_DisplayMode mode;
    SDL_Rect bounds;
    if (SDL_GetDesktopDisplayMode(display, &mode) != 0 ||
        SDL_GetDisplayBounds(display, &bounds) != 0)
        return (Monitor){0};
    Monitor monitor = {.width_px = mode.w, .height_px = mode.h, .refresh_hz = mode.refresh_rate};
    copy_device_name(monitor.name, sizeof monitor.name, SDL_GetDisplayName(display));
    const Desktop *desktop = video_desktop();
    if (desktop->describe_monitor)
        desktop->describe_monitor(bounds.x + bounds.w / 2, bounds.y + bounds.h / 2, &monitor);
    return monitor;
}

Monitor monitor_of_display(int display) {
    Error unused;
    if (!video_start(&(WindowDef){.display = display}, &unused)) return (Monitor){0};
    Monitor monitor = describe(display);
    video_stop();
    return monitor;
}

Monitor monitor_of_window(const Window *window) {
    if (window->kind == WINDOW_OFFSCREEN) return (Monitor){0};
    return describe(SDL_GetWindowDisplayIndex(window->sdl));
}
