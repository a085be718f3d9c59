#include "platform/sdl/window_sdl.h"

#include "base/memory.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

// Software OpenGL allocates its working memory anew for each frame. Left alone, glibc hands that
// back to the system every time, and the page faults cost more than the drawing.
static void keep_freed_memory(void) {
#ifdef __GLIBC__
    mallopt(M_TRIM_THRESHOLD, 1 << 30);
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TOP_PAD, 64 << 20);
#endif
}

static bool driver_is_invisible(void) {
    const char *driver = SDL_GetCurrentVideoDriver();
    return !strcmp(driver, "offscreen") || !strcmp(driver, "dummy") || !strcmp(driver, "evdev");
}

static bool start_offscreen_video(Error *error) {
    SDL_SetHintWithPriority(SDL_HINT_VIDEODRIVER, "offscreen", SDL_HINT_OVERRIDE);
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

// Asked for a desktop that cannot be there, Wayland's library prints a misleading error of its own.
static void pass_over_absent_wayland(void) {
#ifdef __linux__
    if (!SDL_getenv("XDG_RUNTIME_DIR") && !SDL_getenv("WAYLAND_DISPLAY"))
        SDL_SetHint(SDL_HINT_VIDEODRIVER, "x11,kmsdrm");
#endif
}

static bool start_visible_video(int display, Error *error) {
    heed_named_x_screen();
    pass_over_absent_wayland();
    bool started = SDL_InitSubSystem(SDL_INIT_VIDEO) == 0;
    int displays = started && !driver_is_invisible() ? SDL_GetNumVideoDisplays() : 0;
    if (check_display(display, displays, error)) return true;
    if (started) SDL_QuitSubSystem(SDL_INIT_VIDEO);
    return false;
}

static bool start_video(const WindowDef *def, Error *error) {
    bool offscreen = def->kind == WINDOW_OFFSCREEN;
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, offscreen && !def->catch_interrupt ? "1" : "0");
    SDL_SetHintWithPriority(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "0", SDL_HINT_OVERRIDE);
    SDL_SetHint(SDL_HINT_VIDEO_MINIMIZE_ON_FOCUS_LOSS, "0");
    return offscreen ? start_offscreen_video(error) : start_visible_video(def->display, error);
}

static void request_gl(void) {
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_FLAGS, SDL_GL_CONTEXT_FORWARD_COMPATIBLE_FLAG);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_RED_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_GREEN_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_BLUE_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 24);
    SDL_GL_SetAttribute(SDL_GL_DOUBLEBUFFER, 1);
}

static SDL_Window *open_sdl_window(const WindowDef *def) {
    Uint32 flags = SDL_WINDOW_OPENGL;
    int width = def->width > 0 ? def->width : 64, height = def->height > 0 ? def->height : 64;
    SDL_DisplayMode desktop;
    if (def->kind == WINDOW_FULL_SCREEN && SDL_GetDesktopDisplayMode(def->display, &desktop) == 0) {
        width = desktop.w; // with no window manager, nothing else would make it fill the screen
        height = desktop.h;
        flags |= SDL_WINDOW_FULLSCREEN_DESKTOP;
    }
    flags |= def->kind == WINDOW_OFFSCREEN ? SDL_WINDOW_HIDDEN : SDL_WINDOW_ALLOW_HIGHDPI;
    int centre = (int)SDL_WINDOWPOS_CENTERED_DISPLAY((unsigned)def->display);
    return SDL_CreateWindow(def->title ? def->title : "plowlab", centre, centre, width, height,
                            flags);
}

Window *window_create(const WindowDef *def, Error *error) {
    if (!start_video(def, error)) return NULL;
    keep_freed_memory();
    request_gl();
    Window *window = NEW(Window, 1);
    window->kind = def->kind;
    window->sdl = open_sdl_window(def);
    window->context = window->sdl ? SDL_GL_CreateContext(window->sdl) : NULL;
    if (!window->context) {
        error_format(error, ERROR_FAILED,
                     "cannot start OpenGL 3.3: %s. Install the graphics card's driver, or Mesa "
                     "(on Debian and Ubuntu: libgl1-mesa-dri and libegl1).",
                     SDL_GetError());
        window_destroy(window);
        return NULL;
    }
    SDL_StopTextInput();
    if (def->kind != WINDOW_OFFSCREEN) {
        SDL_GL_SetSwapInterval(1);
        SDL_ShowCursor(def->show_cursor ? SDL_ENABLE : SDL_DISABLE);
    }
    return window;
}

void window_destroy(Window *window) {
    if (!window) return;
    if (window->context) SDL_GL_DeleteContext(window->context);
    if (window->sdl) SDL_DestroyWindow(window->sdl);
    SDL_QuitSubSystem(SDL_INIT_VIDEO);
    if (!SDL_WasInit(0)) SDL_Quit();
    free(window);
}

void window_size_px(const Window *window, int *width, int *height) {
    SDL_GL_GetDrawableSize(window->sdl, width, height);
}

static bool desktop_mode(const Window *window, SDL_DisplayMode *mode) {
    return window->kind != WINDOW_OFFSCREEN &&
           SDL_GetDesktopDisplayMode(SDL_GetWindowDisplayIndex(window->sdl), mode) == 0;
}

void window_screen_size_px(const Window *window, int *width, int *height) {
    window_size_px(window, width, height);
    SDL_DisplayMode mode;
    if (!desktop_mode(window, &mode)) return;
    int width_points, height_points; // on a HiDPI screen, a point is more than a pixel
    SDL_GetWindowSize(window->sdl, &width_points, &height_points);
    *width = mode.w * *width / width_points;
    *height = mode.h * *height / height_points;
}

double window_nominal_refresh_hz(const Window *window) {
    SDL_DisplayMode mode;
    return desktop_mode(window, &mode) ? mode.refresh_rate : 0;
}

GlFunction window_gl_function(const char *name) {
    return (GlFunction)SDL_GL_GetProcAddress(name);
}

void window_swap(Window *window) {
    if (window->kind != WINDOW_OFFSCREEN) SDL_GL_SwapWindow(window->sdl);
}
