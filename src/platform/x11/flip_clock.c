#include "platform/x11/flip_clock.h"

#include <math.h>

#include "base/memory.h"
#include "os/clock.h"
#include "platform/x11/present_events.h"

// From the GLX specifications, whose library SDL loads at run time.
typedef const char *(*QueryExtensions)(Display *display, int screen);
typedef int (*WaitForSwap)(Display *display, XID drawable, int64_t target, int64_t *time_us,
                           int64_t *refreshes, int64_t *swaps);
typedef int (*CountRetraces)(unsigned *count);
typedef int (*WaitForRetrace)(int divisor, int remainder, unsigned *count);

typedef struct {
    FlipClock clock;
    X11Handles glx;
    OnsetQuality unreported; // what a swap is taken for when the server says nothing of it
    PresentEvents events;    // its display is NULL if it cannot
    WaitForSwap wait_for_swap;
    CountRetraces count_retraces;
    WaitForRetrace wait_for_retrace;
} X11FlipClock;

static bool glx_has(Window *window, const char *extension) {
    if (!window->context) return false;
    X11Handles x = x11_handles(window);
    QueryExtensions query = (QueryExtensions)window_gl_function("glXQueryExtensionsString");
    void *(*current)(void) = (void *(*)(void))window_gl_function("glXGetCurrentContext");
    XWindowAttributes look;
    if (!query || !current || !current() || !XGetWindowAttributes(x.display, x.window, &look))
        return false; // SDL may be using EGL
    const char *names = query(x.display, XScreenNumberOfScreen(look.screen));
    return names && strstr(names, extension);
}

static void forget_reports(FlipClock *clock) {
    PresentEvents *events = &((X11FlipClock *)clock)->events;
    for (Flip old; events->display && present_events_next(events, 0, &old);) continue;
}

static Flip wait_for_report(FlipClock *clock) {
    X11FlipClock *x = (X11FlipClock *)clock;
    Flip flip = {NAN, x->unreported};
    present_events_next(&x->events, FLIP_PATIENCE_S, &flip);
    return flip;
}

static Flip wait_for_glx_swap(FlipClock *clock) {
    X11FlipClock *x = (X11FlipClock *)clock;
    int64_t time_us = 0, refreshes = 0, swaps = 0;
    // A target of 0 stands for every swap asked for so far.
    bool told = x->wait_for_swap(x->glx.display, x->glx.window, 0, &time_us, &refreshes, &swaps);
    Flip flip = {NAN, x->unreported};
    if (x->events.display) {
        XSync(x->events.display, False); // the report went out with the driver's
        present_events_next(&x->events, 0, &flip);
    }
    flip.time_s = told ? (double)time_us * 1e-6 : NAN;
    return flip;
}

static Flip wait_for_retrace(FlipClock *clock) {
    X11FlipClock *x = (X11FlipClock *)clock;
    unsigned count = 0;
    bool waited = x->count_retraces(&count) == 0 &&
                  x->wait_for_retrace(2, (int)((count + 1) % 2), &count) == 0;
    return (Flip){waited ? clock_now_s() : NAN, x->unreported};
}

static void destroy(FlipClock *clock) {
    X11FlipClock *x = (X11FlipClock *)clock;
    if (x->events.display) XCloseDisplay(x->events.display);
    free(x);
}

static X11FlipClock *create(Window *window, const char *method, const char *copy_method,
                            Flip (*wait)(FlipClock *clock)) {
    X11FlipClock *x = NEW(X11FlipClock, 1);
    x->clock = (FlipClock){method, copy_method, false, forget_reports, wait, destroy, false};
    x->glx = x11_handles(window);
    x->unreported = window->desktop->swap_quality(window);
    return x;
}

static bool listen_for_reports(X11FlipClock *x, Window *window) {
    Display *display = x11_connect(window);
    if (display && present_events_listen(&x->events, display, window)) return true;
    if (display) XCloseDisplay(display);
    x->events.display = NULL;
    return false;
}

FlipClock *x11_flip_clock_create(Window *window) {
    if (glx_has(window, "GLX_OML_sync_control")) {
        X11FlipClock *x = create(window, "glx-oml-flip", "glx-oml-copy", wait_for_glx_swap);
        x->wait_for_swap = (WaitForSwap)window_gl_function("glXWaitForSbcOML");
        listen_for_reports(x, window);
        return &x->clock;
    }
    if (window->context) return NULL;
    X11FlipClock *x = create(window, "x11-present-flip", "x11-present-copy", wait_for_report);
    // A picture that SDL shows for us does not go through Present.
    if (window->presenter->kind->keep_sync && listen_for_reports(x, window)) return &x->clock;
    destroy(&x->clock);
    return NULL;
}

FlipClock *x11_retrace_clock_create(Window *window) {
    if (!glx_has(window, "GLX_SGI_video_sync")) return NULL;
    X11FlipClock *x = create(window, "glx-retrace-wait", "glx-retrace-wait", wait_for_retrace);
    x->count_retraces = (CountRetraces)window_gl_function("glXGetVideoSyncSGI");
    x->wait_for_retrace = (WaitForRetrace)window_gl_function("glXWaitVideoSyncSGI");
    return &x->clock;
}
