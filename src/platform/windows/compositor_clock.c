// The compositor (DWM) tells the time of a retrace and their period, for the primary monitor only.
// It does not tell which of our frames a retrace showed. So the swap, or the composition after it,
// is waited for, and the stamp is the retrace that ended the wait.
#include <math.h>

#include "base/memory.h"
#include "os/clock.h"
#include "platform/windows/handles.h"
#include "platform/windows/parts.h"

#include <dwmapi.h>

// A wait may end in the blanking interval, just ahead of the time that is given for its retrace.
static const double BLANKING_S = 0.001;

typedef struct {
    FlipClock clock;
    Window *window;
} CompositorClock;

static double latest_retrace_s(void) {
    DWM_TIMING_INFO timing = {.cbSize = sizeof timing};
    LARGE_INTEGER per_second;
    double now_s = clock_now_s();
    if (FAILED(DwmGetCompositionTimingInfo(NULL, &timing)) || !timing.qpcRefreshPeriod) return NAN;
    QueryPerformanceFrequency(&per_second);
    double known_s = (double)timing.qpcVBlank / (double)per_second.QuadPart;
    double period_s = (double)timing.qpcRefreshPeriod / (double)per_second.QuadPart;
    // The retrace that it names may be the next one. One that is long past means that it has been
    // idle, and counting on from there would drift.
    double periods = floor((now_s + BLANKING_S - known_s) / period_s);
    return fabs(periods) <= 2 ? known_s + periods * period_s : NAN;
}

static Flip wait_for_swap(FlipClock *clock) {
    presenter_await_swap(((CompositorClock *)clock)->window->presenter);
    return (Flip){latest_retrace_s(), ONSET_UNVERIFIED};
}

static Flip wait_for_composition(FlipClock *clock) {
    (void)clock;
    return (Flip){SUCCEEDED(DwmFlush()) ? latest_retrace_s() : NAN, ONSET_COPY};
}

static void destroy(FlipClock *clock) {
    free(clock);
}

static FlipClock *create(Window *window, const char *method, Flip (*wait)(FlipClock *clock)) {
    MONITORINFO monitor = {.cbSize = sizeof monitor};
    GetMonitorInfoW(MonitorFromWindow(windows_handle(window), MONITOR_DEFAULTTONEAREST), &monitor);
    if (!(monitor.dwFlags & MONITORINFOF_PRIMARY)) return NULL;
    CompositorClock *made = NEW(CompositorClock, 1);
    made->clock = (FlipClock){.method = method,
                              .copy_method = method,
                              .blind_to_queue = wait == wait_for_swap,
                              .wait = wait,
                              .destroy = destroy};
    made->window = window;
    return &made->clock;
}

FlipClock *compositor_clock_create_waiting(Window *window) {
    return create(window, "dwm-composition", wait_for_composition);
}

FlipClock *compositor_clock_create(Window *window) {
    if (window->desktop->swap_quality(window) == ONSET_COPY)
        return compositor_clock_create_waiting(window);
    return create(window, "dwm-retrace", wait_for_swap);
}
