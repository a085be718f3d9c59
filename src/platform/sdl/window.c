#include "platform/sdl/window_sdl.h"

#include "base/memory.h"
#include "platform/sdl/gl_context.h"
#include "platform/sdl/surface_presenter.h"
#include "platform/sdl/video.h"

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

// It grows only on a screen whose points are too small to read by.
static void suit_screen(int display, int *width, int *height) {
    enum { ORDINARY_HEIGHT = 960, TITLE_BAR = 40 };
    SDL_Rect room;
    if (SDL_GetDisplayUsableBounds(display, &room) != 0 || room.h <= 2 * TITLE_BAR) return;
    double scale = SDL_max(1.0, (double)room.h / ORDINARY_HEIGHT);
    scale = SDL_min(scale, (double)room.w / *width);
    scale = SDL_min(scale, (double)(room.h - TITLE_BAR) / *height);
    *width = (int)(*width * scale);
    *height = (int)(*height * scale);
}

// It starts hidden, since it may yet be replaced by one without OpenGL.
static SDL_Window *open_sdl_window(const WindowDef *def, Uint32 flags) {
    int width = def->width > 0 ? def->width : 64, height = def->height > 0 ? def->height : 64;
    SDL_DisplayMode desktop;
    if (def->kind == WINDOW_FULL_SCREEN && SDL_GetDesktopDisplayMode(def->display, &desktop) == 0) {
        width = desktop.w; // with no window manager, nothing else would make it fill the screen
        height = desktop.h;
        flags |= SDL_WINDOW_FULLSCREEN_DESKTOP;
    }
    if (def->kind == WINDOW_DIALOG) suit_screen(def->display, &width, &height);
    if (def->kind != WINDOW_OFFSCREEN) flags |= SDL_WINDOW_ALLOW_HIGHDPI;
    int centre = (int)SDL_WINDOWPOS_CENTERED_DISPLAY((unsigned)def->display);
    return SDL_CreateWindow(def->title ? def->title : "plowlab", centre, centre, width, height,
                            flags | SDL_WINDOW_HIDDEN);
}

static void close_sdl_window(Window *window) {
    if (window->context) SDL_GL_DeleteContext(window->context);
    if (window->sdl) SDL_DestroyWindow(window->sdl);
    window->context = NULL;
    window->sdl = NULL;
}

static bool open_with_gl(Window *window, const WindowDef *def) {
    gl_context_request();
    window->sdl = open_sdl_window(def, SDL_WINDOW_OPENGL);
    window->context = window->sdl ? SDL_GL_CreateContext(window->sdl) : NULL;
    if (window->context) SDL_strlcpy(window->driver, gl_context_driver(), sizeof window->driver);
    window->has_card = window->context && !gl_driver_is_software(window->driver);
    return window->context != NULL;
}

// Pixels go through a graphics card only for its vertical sync, which a virtual screen lacks.
static bool gl_could_help(const WindowDef *def) {
    SDL_DisplayMode mode;
    return def->drawing == WINDOW_DRAW_BEST ||
           (def->kind != WINDOW_OFFSCREEN && def->kind != WINDOW_DIALOG &&
            SDL_GetDesktopDisplayMode(def->display, &mode) == 0 && mode.refresh_rate > 0);
}

static bool open_hidden(Window *window, const WindowDef *def, Error *error) {
    if (def->drawing == WINDOW_DRAW_OPENGL)
        return open_with_gl(window, def) ||
               FAIL(error, ERROR_FAILED,
                    "cannot start OpenGL 3.3: %s. Use --backend cpu, which needs none, or "
                    "install the graphics card's driver.",
                    SDL_GetError());
    if (gl_could_help(def) && open_with_gl(window, def) && window->has_card) return true;
    close_sdl_window(window);
    window->sdl = open_sdl_window(def, 0);
    return window->sdl || FAIL(error, ERROR_FAILED, "cannot open a window: %s.", SDL_GetError());
}

static Presenter *choose_presenter(Window *window, WindowDrawing drawing) {
    if (window->context)
        return drawing == WINDOW_DRAW_PIXELS ? gl_presenter_for_pixels(window)
                                             : gl_presenter_create(window);
    bool native = window->kind != WINDOW_OFFSCREEN && window->desktop->present_pixels;
    Presenter *presenter = native ? window->desktop->present_pixels(window) : NULL;
    return presenter ? presenter : surface_presenter_create(window);
}

static Window *create_hidden(const WindowDef *def, bool *on_wayland, Error *error) {
    if (!video_start(def, error)) return NULL;
    Window *window = NEW(Window, 1);
    *window = (Window){.kind = def->kind, .desktop = video_desktop(), .driver = "none"};
    *on_wayland = window->desktop == &DESKTOP_WAYLAND;
    if (open_hidden(window, def, error)) return window;
    window_destroy(window);
    return NULL;
}

Window *window_create(const WindowDef *def, Error *error) {
    keep_freed_memory();
    bool on_wayland = false;
    Window *window = create_hidden(def, &on_wayland, error);
    // SDL 2 opens no window on Wayland without EGL, even one that will not use it.
    if (!window && on_wayland && video_give_up_wayland())
        window = create_hidden(def, &on_wayland, error);
    // Where a hidden window stands in for an offscreen one, there may be no desktop to hide it on.
    if (!window && def->kind == WINDOW_OFFSCREEN && def->drawing != WINDOW_DRAW_OPENGL &&
        video_give_up_desktop())
        window = create_hidden(def, &on_wayland, error);
    if (!window) return NULL;
    SDL_StopTextInput();
    if (def->kind != WINDOW_OFFSCREEN) {
        SDL_ShowWindow(window->sdl);
        SDL_ShowCursor(def->show_cursor ? SDL_ENABLE : SDL_DISABLE);
    }
    window->presenter = choose_presenter(window, def->drawing);
    if (def->kind != WINDOW_OFFSCREEN) presenter_keep_sync(window->presenter, true);
    return window;
}

void window_destroy(Window *window) {
    if (!window) return;
    presenter_destroy(window->presenter);
    close_sdl_window(window);
    video_stop();
    free(window);
}

void window_size_px(const Window *window, int *width, int *height) {
    const Presenter *presenter = window->presenter;
    *width = presenter->width;
    *height = presenter->height;
    if (!presenter->pixels) SDL_GL_GetDrawableSize(window->sdl, width, height);
}

static bool desktop_mode(const Window *window, SDL_DisplayMode *mode) {
    return window->kind != WINDOW_OFFSCREEN &&
           SDL_GetDesktopDisplayMode(SDL_GetWindowDisplayIndex(window->sdl), mode) == 0;
}

void window_screen_size_px(const Window *window, int *width, int *height) {
    SDL_GL_GetDrawableSize(window->sdl, width, height);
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

const char *window_driver_name(const Window *window) {
    return window->driver;
}

bool window_has_graphics_card(const Window *window) {
    return window->has_card;
}

GlFunction window_gl_function(const char *name) {
    return (GlFunction)SDL_GL_GetProcAddress(name);
}

uint32_t *window_pixels(Window *window) {
    return window->presenter->pixels;
}

void window_swap(Window *window) {
    if (window->kind == WINDOW_OFFSCREEN) return;
    presenter_prepare(window->presenter);
    presenter_swap(window->presenter);
}
