#include "platform/x11/flip_clock.h"

#include <math.h>

#include "base/memory.h"
#include "platform/sdl/window_sdl.h"

// GLX's types are spelt out, so that this builds wherever SDL does and finds nothing without GLX.
typedef void *(*GetDisplay)(void);
typedef unsigned long (*GetDrawable)(void);
typedef int (*QueryContext)(void *display, void *context, int attribute, int *value);
typedef const char *(*QueryExtensions)(void *display, int screen);
typedef int (*WaitForSwap)(void *display, unsigned long drawable, int64_t target, int64_t *time_us,
                           int64_t *refreshes, int64_t *swaps);
enum { GLX_SCREEN_ATTRIBUTE = 0x800C };

struct FlipClock {
    void *display;
    unsigned long drawable;
    WaitForSwap wait;
};

FlipClock *flip_clock_create(Window *window) {
    if (strcmp(SDL_GetCurrentVideoDriver(), "x11") != 0) return NULL;
    GetDisplay get_display = (GetDisplay)window_gl_function("glXGetCurrentDisplay");
    GetDrawable get_drawable = (GetDrawable)window_gl_function("glXGetCurrentDrawable");
    QueryContext query_context = (QueryContext)window_gl_function("glXQueryContext");
    QueryExtensions extensions = (QueryExtensions)window_gl_function("glXQueryExtensionsString");
    WaitForSwap wait = (WaitForSwap)window_gl_function("glXWaitForSbcOML");
    if (!get_display || !get_drawable || !query_context || !extensions || !wait) return NULL;

    void *display = get_display();
    int screen = 0;
    if (!display || query_context(display, window->context, GLX_SCREEN_ATTRIBUTE, &screen) != 0)
        return NULL;
    const char *names = extensions(display, screen);
    if (!names || !strstr(names, "GLX_OML_sync_control")) return NULL;
    FlipClock *clock = NEW(FlipClock, 1);
    *clock = (FlipClock){display, get_drawable(), wait};
    return clock;
}

void flip_clock_destroy(FlipClock *clock) {
    free(clock);
}

double flip_clock_wait_s(FlipClock *clock) {
    int64_t time_us = 0, refreshes = 0, swaps = 0;
    // A target of 0 stands for every swap asked for so far.
    bool told = clock->wait(clock->display, clock->drawable, 0, &time_us, &refreshes, &swaps);
    return told ? (double)time_us * 1e-6 : NAN;
}
