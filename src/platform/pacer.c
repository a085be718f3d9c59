#include "platform/pacer.h"

#include <math.h>

#include "base/memory.h"
#include "os/clock.h"
#include "platform/priority.h"
#include "platform/sdl/window_sdl.h"
#include "platform/swap_timing.h"

static const double UNSYNCED_PERIOD_S = 1.0 / 60;
static const double SWAP_ESTIMATE_RISE = 1.1, LONG_SWAP = 1.5; // times the usual swap
// One slow frame says little about the next, so estimates fall at once, but rise only this many
// periods a frame.
static const double ESTIMATE_RISE = 0.25;

struct Pacer {
    PacerTap tap;
    SwapTiming timing;
    OnsetQuality quality;   // of the last frame
    bool on_timer;          // nothing else paces the frames
    double shown_s;         // when the last frame reached the screen
    double due_s;           // on the timer: when the last frame was to be swapped
    double swap_s;          // on the timer: how long a swap usually takes
    double lead_s;          // otherwise: how long before a retrace its frame must be handed in
    double begun_s, draw_s; // when drawing began, and how long it tends to take
};

static bool is_virtual(const Pacer *pacer) {
    return pacer->timing.quality == ONSET_VIRTUAL;
}

// The frame made this retrace and missed the one before, which bounds the lead on both sides. A
// compositor's can exceed a period.
static double swap_on_retrace(Pacer *pacer) {
    double asked_s = clock_now_s(), period_s = pacer->timing.refresh.period_s;
    Flip flip = swap_timing_swap(&pacer->timing);
    double waited_s = flip.time_s - asked_s, rise_s = ESTIMATE_RISE * period_s;
    if (pacer->lead_s < waited_s - period_s) pacer->lead_s += rise_s;
    if (pacer->lead_s > waited_s) pacer->lead_s = fmax(0, waited_s - rise_s);
    pacer->quality = pacer->timing.refresh.synced ? flip.quality : pacer->timing.quality;
    return flip.time_s;
}

// The picture is on the screen when the swap returns. Without real-time priority, though, a swap
// that seems long more likely means that this thread was slow to wake from it.
static double swap_on_timer(Pacer *pacer) {
    pacer->due_s = fmax(pacer->due_s + pacer->timing.refresh.period_s, clock_now_s());
    clock_sleep_until(pacer->due_s);
    double asked_s = clock_now_s();
    presenter_swap(pacer->timing.window->presenter);
    double took_s = clock_now_s() - asked_s, usual_s = pacer->swap_s > 0 ? pacer->swap_s : took_s;
    pacer->swap_s = fmin(took_s, usual_s * SWAP_ESTIMATE_RISE);
    return asked_s + (pacer->timing.realtime ? took_s : fmin(took_s, LONG_SWAP * usual_s));
}

Pacer *pacer_create(Window *window) {
    Pacer *pacer = NEW(Pacer, 1);
    SwapTiming *timing = &pacer->timing;
    *timing = window->kind == WINDOW_OFFSCREEN ? (SwapTiming){.quality = ONSET_VIRTUAL}
                                               : swap_timing_measure(window);
    pacer->quality = timing->quality;
    pacer->on_timer = !timing->refresh.synced && !timing->flip_clock;
    if (pacer->on_timer || !timing->refresh.steady)
        timing->refresh = (Refresh){.period_s = UNSYNCED_PERIOD_S, .drawing_s = UNSYNCED_PERIOD_S};
    if (!is_virtual(pacer)) pacer->shown_s = pacer->due_s = pacer->begun_s = clock_now_s();
    return pacer;
}

void pacer_destroy(Pacer *pacer) {
    if (!pacer) return;
    swap_timing_release(&pacer->timing);
    free(pacer);
}

Refresh pacer_refresh(const Pacer *pacer) {
    return pacer->timing.refresh;
}

const char *pacer_onset_method(const Pacer *pacer) {
    const FlipClock *clock = pacer->timing.flip_clock;
    if (is_virtual(pacer)) return "virtual-clock";
    if (pacer->on_timer) return "unsynced-swap";
    if (!clock) return "swap-finish";
    return pacer->timing.quality == ONSET_COPY ? clock->copy_method : clock->method;
}

OnsetQuality pacer_onset_quality(const Pacer *pacer) {
    return pacer->quality;
}

double pacer_now_s(const Pacer *pacer) {
    return is_virtual(pacer) ? pacer->shown_s : clock_now_s();
}

double pacer_begin_frame(Pacer *pacer) {
    double period_s = pacer->timing.refresh.period_s;
    if (is_virtual(pacer)) return pacer->shown_s + period_s;
    pacer->begun_s = clock_now_s();
    double ready_s = pacer->begun_s + pacer->draw_s;
    if (pacer->on_timer) return fmax(pacer->due_s + period_s, ready_s) + pacer->swap_s;
    double periods = ceil((ready_s + pacer->lead_s - pacer->shown_s) / period_s);
    return pacer->shown_s + fmax(1, periods) * period_s;
}

void pacer_tap_next_frame(Pacer *pacer, PacerTap tap) {
    pacer->tap = tap;
}

static double note_shown(Pacer *pacer, double shown_s) {
    if (pacer->tap.hear) pacer->tap.hear(pacer->tap.context, shown_s);
    pacer->tap = (PacerTap){0};
    return pacer->shown_s = shown_s;
}

double pacer_show(Pacer *pacer) {
    const SwapTiming *timing = &pacer->timing;
    if (is_virtual(pacer)) return note_shown(pacer, pacer->shown_s + timing->refresh.period_s);
    // With the drawing done first, the swap is the only thing between the stamp and the screen.
    presenter_prepare(timing->window->presenter);
    double took_s = clock_now_s() - pacer->begun_s;
    pacer->draw_s = fmin(took_s, pacer->draw_s + ESTIMATE_RISE * timing->refresh.period_s);

    if (timing->realtime) priority_raise(PRIORITY_SWAP);
    note_shown(pacer, pacer->on_timer ? swap_on_timer(pacer) : swap_on_retrace(pacer));
    if (timing->realtime) priority_restore();
    return pacer->shown_s;
}
