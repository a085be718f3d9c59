#include "platform/swap_timing.h"

#include "os/clock.h"
#include "platform/priority.h"
#include "platform/sdl/window_sdl.h"

enum { WARM_UP_FRAMES = 10, PROBE_TRIES = 3, QUEUE_TESTS = 5, QUEUE_DRAIN_PERIODS = 3 };
enum { DRAWING_HALVINGS = 5, DRAWING_TRIES = 2 };
// A driver stamps the first scan line, which may be a blanking interval ahead.
static const double STAMP_SLACK_S = 0.002;
// Hardware stamps a retrace to microseconds. An X server that has none makes do with a timer of
// whole milliseconds, whose intervals have an SD of about 0.4 ms.
static const double HARDWARE_JITTER_S = 0.0001;

static OnsetQuality untold_quality(Window *window) {
    if (window->desktop->queues_frames) return ONSET_QUEUED;
    return window->desktop->swap_quality ? window->desktop->swap_quality(window) : ONSET_UNVERIFIED;
}

// Whether the flip clock gave a time that can be believed. If not, the flip has the next best.
static bool swap_and_stamp(const SwapTiming *timing, Flip *flip) {
    FlipClock *clock = timing->flip_clock;
    if (clock && clock->expect) clock->expect(clock);
    double asked_s = clock_now_s();
    presenter_swap(timing->window->presenter);
    if (clock) {
        *flip = clock->wait(clock);
        if (flip->time_s > asked_s - STAMP_SLACK_S && flip->time_s < clock_now_s() + STAMP_SLACK_S)
            return true;
    }
    presenter_await_swap(timing->window->presenter);
    OnsetQuality best = timing->window->desktop->queues_frames ? ONSET_QUEUED : ONSET_UNVERIFIED;
    *flip = (Flip){clock_now_s(), SDL_max(timing->quality, best)};
    return false;
}

Flip swap_timing_swap(const SwapTiming *timing) {
    Flip flip;
    swap_and_stamp(timing, &flip);
    return flip;
}

static bool show_black(const SwapTiming *timing, double delay_s, Flip *flip) {
    SDL_PumpEvents();
    presenter_blank(timing->window->presenter);
    presenter_prepare(timing->window->presenter);
    if (timing->realtime) priority_raise(PRIORITY_SWAP);
    clock_sleep_until(clock_now_s() + delay_s);
    bool told = swap_and_stamp(timing, flip);
    if (timing->realtime) priority_restore();
    return told;
}

static void drop_flip_clock(SwapTiming *timing) {
    if (timing->flip_clock) timing->flip_clock->destroy(timing->flip_clock);
    timing->flip_clock = NULL;
}

// Dawdling unmasks false sync. Where the system tells of sync it only makes frames miss.
static bool sync_is_told(const SwapTiming *timing) {
    return timing->flip_clock && timing->flip_clock->holds_unsynced;
}

static void probe(SwapTiming *timing) {
    double nominal_hz = window_nominal_refresh_hz(timing->window);
    double intervals_s[REFRESH_PROBE_FRAMES], last_s = 0;
    int told = 0, frames_of[ONSET_QUALITY_COUNT] = {0};
    for (int i = -WARM_UP_FRAMES; i < REFRESH_PROBE_FRAMES; i++) {
        Flip flip;
        bool believed = show_black(
            timing, i < 0 || sync_is_told(timing) ? 0 : refresh_probe_delay_s(i, nominal_hz),
            &flip);
        if (i >= 0) {
            intervals_s[i] = flip.time_s - last_s;
            told += believed;
            frames_of[flip.quality] += believed;
        }
        last_s = flip.time_s;
    }
    timing->refresh = refresh_judge(intervals_s, nominal_hz);
    if (told < REFRESH_PROBE_FRAMES * 3 / 4) drop_flip_clock(timing);
    timing->quality = untold_quality(timing->window);
    if (!timing->flip_clock) return;
    for (OnsetQuality quality = 0; quality < ONSET_QUALITY_COUNT; quality++)
        if (frames_of[quality] > frames_of[timing->quality]) timing->quality = quality;
}

// With a third buffer, swaps in a row are as steady as with two, but each returns a frame early.
// It shows after a rest: a swap then seems done at once, though the retrace is 0.7 periods off.
static bool swaps_are_queued(const SwapTiming *timing) {
    double period_s = timing->refresh.period_s, rest_s = (QUEUE_DRAIN_PERIODS + 0.3) * period_s;
    int early = 0;
    for (int i = 0; i < QUEUE_TESTS; i++) {
        Flip flip;
        double asked_s = clock_now_s() + rest_s;
        show_black(timing, rest_s, &flip);
        early += flip.time_s - asked_s < 0.35 * period_s;
    }
    return early > QUEUE_TESTS / 2;
}

// Waiting out a retrace after each swap keeps the queue empty.
static void cope_with_queue(SwapTiming *timing) {
    const Desktop *desktop = timing->window->desktop;
    drop_flip_clock(timing);
    if (desktop->retrace_clock) timing->flip_clock = desktop->retrace_clock(timing->window);
    clock_sleep_until(clock_now_s() + QUEUE_DRAIN_PERIODS * timing->refresh.period_s);
    if (timing->flip_clock) probe(timing);
    if (!timing->flip_clock) timing->quality = ONSET_QUEUED;
}

static bool follows_a_retrace(OnsetQuality quality) {
    return quality <= ONSET_COPY;
}

static bool makes_next_retrace(const SwapTiming *timing, double drawing_s) {
    int made = 0;
    for (int i = 0; i < DRAWING_TRIES; i++) {
        Flip before, after;
        show_black(timing, 0, &before);
        show_black(timing, drawing_s, &after);
        made += after.time_s - before.time_s < 1.5 * timing->refresh.period_s;
    }
    return made > 0; // a miss may be the machine's doing, and a hit cannot be
}

// A compositor needs a frame some time before the retrace, and the next is begun only after it.
static double measure_drawing_s(const SwapTiming *timing) {
    double enough_s = 0, too_long_s = timing->refresh.period_s;
    for (int i = 0; i < DRAWING_HALVINGS; i++) {
        double middle_s = (enough_s + too_long_s) / 2;
        *(makes_next_retrace(timing, middle_s) ? &enough_s : &too_long_s) = middle_s;
    }
    return enough_s;
}

static void judge_compositor(SwapTiming *timing) {
    Refresh *refresh = &timing->refresh;
    refresh->slowed =
        !refresh->synced && refresh->period_s * window_nominal_refresh_hz(timing->window) > 1.5;
    refresh->synced |= refresh->slowed;
    refresh->drawing_s = measure_drawing_s(timing);
}

static void judge(SwapTiming *timing) {
    // A desktop that is still animating the new window can spoil a probe. A screen that claims no
    // refresh rate is a virtual one, and not worth another.
    int tries = window_nominal_refresh_hz(timing->window) > 0 ? PROBE_TRIES : 1;
    do probe(timing);
    while (--tries > 0 && !timing->refresh.synced && follows_a_retrace(timing->quality));
    if (sync_is_told(timing) && follows_a_retrace(timing->quality) && timing->refresh.steady)
        judge_compositor(timing);
    bool by_timer = timing->flip_clock && timing->quality == ONSET_COPY &&
                    timing->refresh.jitter_s > HARDWARE_JITTER_S;
    if (by_timer) timing->refresh.synced = false;
    bool may_be_queued = !timing->flip_clock || timing->flip_clock->blind_to_queue;
    if (timing->refresh.synced && may_be_queued && swaps_are_queued(timing))
        cope_with_queue(timing);
    if (!timing->refresh.synced && follows_a_retrace(timing->quality))
        timing->quality = ONSET_UNSYNCED;
}

SwapTiming swap_timing_measure(Window *window) {
    SwapTiming timing = {
        .window = window, .realtime = priority_is_allowed(), .quality = untold_quality(window)};
    // XWayland gives the time of a request for the next frame as if it were a flip's.
    if (timing.quality != ONSET_XWAYLAND) {
        if (window->desktop->flip_clock) timing.flip_clock = window->desktop->flip_clock(window);
        judge(&timing);
    }
    timing.refresh.synced = follows_a_retrace(timing.quality);
    if (timing.refresh.synced || (timing.flip_clock && timing.flip_clock->holds_unsynced))
        return timing;
    drop_flip_clock(&timing);
    presenter_keep_sync(window->presenter, false);
    return timing;
}

void swap_timing_release(SwapTiming *timing) {
    drop_flip_clock(timing);
}
