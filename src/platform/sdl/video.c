#include "platform/sdl/video.h"

#include <SDL.h>

static bool driver_is_invisible(void) {
    const char *driver = SDL_GetCurrentVideoDriver();
    return !strcmp(driver, "offscreen") || !strcmp(driver, "dummy") || !strcmp(driver, "evdev");
}

static bool desktop_given_up;

bool video_give_up_desktop(void) {
    return !desktop_given_up && (desktop_given_up = true);
}

static bool start_offscreen_video(Error *error) {
    SDL_SetHintWithPriority(SDL_HINT_VIDEODRIVER, desktop_given_up ? "dummy" : "offscreen",
                            SDL_HINT_OVERRIDE);
    bool started = SDL_InitSubSystem(SDL_INIT_VIDEO) == 0;
    SDL_ResetHint(SDL_HINT_VIDEODRIVER);
    // Where SDL has no offscreen driver, a hidden window serves.
    if (started || SDL_InitSubSystem(SDL_INIT_VIDEO) == 0) return true;
    return FAIL(error, ERROR_FAILED, "cannot start graphics: %s", SDL_GetError());
}

// SDL goes by a window's centre, so it cannot reach a display that lies where an earlier one does.
static bool display_is_covered(int display) {
    SDL_Rect own, other;
    if (SDL_GetDisplayBounds(display, &own) != 0) return false;
    SDL_Point centre = {own.x + own.w / 2, own.y + own.h / 2};
    for (int i = 0; i < display; i++)
        if (SDL_GetDisplayBounds(i, &other) == 0 && SDL_PointInRect(&centre, &other)) return true;
    return false;
}

static bool check_display(int display, int displays, Error *error) {
    if (displays <= 0)
        return FAIL(error, ERROR_FAILED,
                    "there is no display to show a window on. Run this from the desktop of the "
                    "machine with the screen, with DISPLAY set and SDL_VIDEODRIVER unset.");
    if (display >= displays)
        return FAIL(error, ERROR_INPUT,
                    "there is no display %d: this machine has %d, numbered from 0", display,
                    displays);
    return !display_is_covered(display) ||
           FAIL(error, ERROR_INPUT,
                "display %d mirrors another, or is an X screen of its own. Extend the desktop onto "
                "it, or name that screen in place of --display, as in DISPLAY=:0.1.",
                display);
}

// Only without XRandR does SDL keep to the screen that a DISPLAY such as ":0.1" names.
static void heed_named_x_screen(void) {
    const char *name = SDL_getenv("DISPLAY"), *number = name ? strrchr(name, ':') : NULL;
    const char *screen = number ? strchr(number, '.') : NULL;
    if (screen && strcmp(screen, ".0") != 0) SDL_SetHint("SDL_VIDEO_X11_XRANDR", "0");
}

static bool wayland_given_up;

// Left to itself SDL 2 takes XWayland, which cannot time frames. SDL_VIDEODRIVER outranks this.
static void choose_desktop(void) {
#ifdef __linux__
    const char *wayland = SDL_getenv("WAYLAND_DISPLAY");
    // Asked for a desktop that cannot be there, Wayland's library prints a misleading error.
    if (wayland_given_up || (!SDL_getenv("XDG_RUNTIME_DIR") && !wayland))
        SDL_SetHint(SDL_HINT_VIDEODRIVER, "x11,kmsdrm");
    else if (wayland && *wayland)
        SDL_SetHint(SDL_HINT_VIDEODRIVER, "wayland,x11,kmsdrm");
#endif
}

bool video_give_up_wayland(void) {
    if (wayland_given_up || SDL_getenv(SDL_HINT_VIDEODRIVER) || !SDL_getenv("DISPLAY"))
        return false;
    return wayland_given_up = true;
}

static bool start_visible_video(int display, Error *error) {
    heed_named_x_screen();
    choose_desktop();
    bool started = SDL_InitSubSystem(SDL_INIT_VIDEO) == 0;
    int displays = started && !driver_is_invisible() ? SDL_GetNumVideoDisplays() : 0;
    if (check_display(display, displays, error)) return true;
    if (started) SDL_QuitSubSystem(SDL_INIT_VIDEO);
    return false;
}

bool video_start(const WindowDef *def, Error *error) {
    bool offscreen = def->kind == WINDOW_OFFSCREEN;
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, offscreen && !def->catch_interrupt ? "1" : "0");
    bool dialog = def->kind == WINDOW_DIALOG;
    SDL_SetHintWithPriority(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, dialog ? "1" : "0",
                            SDL_HINT_OVERRIDE);
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, dialog ? "0" : "1");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, dialog ? "1" : "0");
    SDL_SetHint(SDL_HINT_VIDEO_MINIMIZE_ON_FOCUS_LOSS, "0");
    return offscreen ? start_offscreen_video(error) : start_visible_video(def->display, error);
}

const Desktop *video_desktop(void) {
    static const Desktop plain = {0}, *const known[] = {&DESKTOP_X11, &DESKTOP_WAYLAND,
                                                        &DESKTOP_WINDOWS, NULL};
    for (size_t i = 0; known[i]; i++)
        if (!strcmp(known[i]->sdl_driver, SDL_GetCurrentVideoDriver())) return known[i];
    return &plain;
}

void video_stop(void) {
    SDL_QuitSubSystem(SDL_INIT_VIDEO);
    if (!SDL_WasInit(0)) SDL_Quit();
}
