#include "platform/pacer.h"

#include <math.h>

#include <SDL_opengl.h>

#include "base/memory.h"
#include "os/clock.h"
#include "platform/priority.h"
#include "platform/sdl/window_sdl.h"
#include "platform/x11/flip_clock.h"

enum { WARM_UP_FRAMES = 10, PROBE_TRIES = 3 };
static const double UNSYNCED_PERIOD_S = 1.0 / 60;
static const double SWAP_ESTIMATE_RISE = 1.1, LONG_SWAP = 1.5; // times the usual swap

struct Pacer {
    Window *window;
    bool virtual, realtime;
    Refresh refresh;
    FlipClock *flip_clock;
    int wrong_flip_times;
    double shown_s;         // when the last frame reached the screen
    double due_s;           // without sync: when the last frame was to be swapped
    double swap_s;          // without sync: how long a swap usually takes
    double begun_s, draw_s; // when drawing began, and how long it tends to take
    void (*finish)(void), (*clear)(GLbitfield), (*enable)(GLenum), (*disable)(GLenum);
    void (*scissor)(GLint, GLint, GLsizei, GLsizei);
};

// Drawing into the new back buffer cannot finish before the swap has happened.
static void wait_for_swap(const Pacer *pacer) {
    pacer->enable(GL_SCISSOR_TEST);
    pacer->scissor(0, 0, 1, 1);
    pacer->clear(GL_COLOR_BUFFER_BIT);
    pacer->disable(GL_SCISSOR_TEST);
    pacer->finish();
}

static double swap_on_retrace(Pacer *pacer) {
    double asked_s = clock_now_s();
    window_swap(pacer->window);
    if (pacer->flip_clock) {
        double flipped_s = flip_clock_wait_s(pacer->flip_clock);
        // The driver stamps the first scan line, which may be a moment ahead. It may also be wrong.
        if (flipped_s > asked_s - 0.002 && flipped_s < clock_now_s() + 0.002) return flipped_s;
        pacer->wrong_flip_times++;
    }
    wait_for_swap(pacer);
    return clock_now_s();
}

// The picture is on the screen when the swap returns. Without real-time priority, though, a swap
// that seems long more likely means that this thread was slow to wake from it.
static double swap_on_timer(Pacer *pacer) {
    pacer->due_s = fmax(pacer->due_s + pacer->refresh.period_s, clock_now_s());
    clock_sleep_until(pacer->due_s);
    double asked_s = clock_now_s();
    window_swap(pacer->window);
    double took_s = clock_now_s() - asked_s, usual_s = pacer->swap_s > 0 ? pacer->swap_s : took_s;
    pacer->swap_s = fmin(took_s, usual_s * SWAP_ESTIMATE_RISE);
    return asked_s + (pacer->realtime ? took_s : fmin(took_s, LONG_SWAP * usual_s));
}

static Refresh probe(Pacer *pacer) {
    double nominal_hz = window_nominal_refresh_hz(pacer->window);
    double intervals_s[REFRESH_PROBE_FRAMES], last_s = 0;
    for (int i = -WARM_UP_FRAMES; i < REFRESH_PROBE_FRAMES; i++) {
        SDL_PumpEvents();
        pacer->clear(GL_COLOR_BUFFER_BIT);
        pacer->finish();
        if (pacer->realtime) priority_raise(PRIORITY_SWAP);
        if (i >= 0) clock_sleep_until(clock_now_s() + refresh_probe_delay_s(i, nominal_hz));
        double shown_s = swap_on_retrace(pacer);
        if (pacer->realtime) priority_restore();
        if (i >= 0) intervals_s[i] = shown_s - last_s;
        last_s = shown_s;
    }
    return refresh_judge(intervals_s, nominal_hz);
}

static void measure(Pacer *pacer) {
    pacer->flip_clock = flip_clock_create(pacer->window);
    // A desktop that is still animating the new window can spoil a probe. A screen that claims no
    // refresh rate is a virtual one, and not worth another.
    int tries = window_nominal_refresh_hz(pacer->window) > 0 ? PROBE_TRIES : 1;
    while (tries-- > 0 && !pacer->refresh.synced) pacer->refresh = probe(pacer);
    if (pacer->wrong_flip_times > REFRESH_PROBE_FRAMES / 4) {
        flip_clock_destroy(pacer->flip_clock);
        pacer->flip_clock = NULL;
    }
    if (pacer->refresh.synced) return;
    pacer->refresh = (Refresh){.period_s = UNSYNCED_PERIOD_S};
    SDL_GL_SetSwapInterval(0);
}

Pacer *pacer_create(Window *window) {
    Pacer *pacer = NEW(Pacer, 1);
    pacer->window = window;
    pacer->virtual = window->kind == WINDOW_OFFSCREEN;
    pacer->refresh.period_s = UNSYNCED_PERIOD_S;
    if (pacer->virtual) return pacer;
    pacer->finish = window_gl_function("glFinish");
    pacer->clear = (void (*)(GLbitfield))window_gl_function("glClear");
    pacer->enable = (void (*)(GLenum))window_gl_function("glEnable");
    pacer->disable = (void (*)(GLenum))window_gl_function("glDisable");
    pacer->scissor = (void (*)(GLint, GLint, GLsizei, GLsizei))window_gl_function("glScissor");
    pacer->realtime = priority_is_allowed();
    measure(pacer);
    pacer->shown_s = pacer->due_s = pacer->begun_s = clock_now_s();
    return pacer;
}

void pacer_destroy(Pacer *pacer) {
    if (!pacer) return;
    flip_clock_destroy(pacer->flip_clock);
    free(pacer);
}

Refresh pacer_refresh(const Pacer *pacer) {
    return pacer->refresh;
}

const char *pacer_onset_method(const Pacer *pacer) {
    if (pacer->virtual) return "virtual-clock";
    if (!pacer->refresh.synced) return "unsynced-swap";
    return pacer->flip_clock ? "glx-oml-flip" : "swap-finish";
}

double pacer_now_s(const Pacer *pacer) {
    return pacer->virtual ? pacer->shown_s : clock_now_s();
}

double pacer_begin_frame(Pacer *pacer) {
    double period_s = pacer->refresh.period_s;
    if (pacer->virtual) return pacer->shown_s + period_s;
    pacer->begun_s = clock_now_s();
    double ready_s = pacer->begun_s + pacer->draw_s;
    if (!pacer->refresh.synced) return fmax(pacer->due_s + period_s, ready_s) + pacer->swap_s;
    return pacer->shown_s + fmax(1, ceil((ready_s - pacer->shown_s) / period_s)) * period_s;
}

double pacer_show(Pacer *pacer) {
    if (pacer->virtual) return pacer->shown_s += pacer->refresh.period_s;
    // With the drawing done first, the swap is the only thing between the stamp and the screen.
    pacer->finish();
    // One slow frame says little about the next, so the estimate rises slowly and falls at once.
    double took_s = clock_now_s() - pacer->begun_s;
    pacer->draw_s = fmin(took_s, pacer->draw_s + 0.25 * pacer->refresh.period_s);

    if (pacer->realtime) priority_raise(PRIORITY_SWAP);
    pacer->shown_s = pacer->refresh.synced ? swap_on_retrace(pacer) : swap_on_timer(pacer);
    if (pacer->realtime) priority_restore();
    return pacer->shown_s;
}
