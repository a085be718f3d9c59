#include "platform/wayland/presentation_clock.h"

#include <math.h>

#include "base/memory.h"
#include "platform/other_clock.h"
#include "platform/wayland/link.h"

typedef struct {
    FlipClock clock;
    WaylandLink link;
    struct wp_presentation_feedback *feedback; // for the latest swap
    bool waiting;
    Flip flip;
} PresentationClock;

// The compositor may use another clock, as Weston does CLOCK_MONOTONIC_RAW, which drifts from ours.
static double read_their_clock_s(void *link) {
    struct timespec now;
    if (clock_gettime(((WaylandLink *)link)->presentation_clock, &now) != 0) return NAN;
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static OnsetQuality quality_of(uint32_t flags) {
    if (!(flags & WP_PRESENTATION_FEEDBACK_KIND_VSYNC)) return ONSET_UNSYNCED;
    return flags & WP_PRESENTATION_FEEDBACK_KIND_HW_CLOCK ? ONSET_FLIP : ONSET_ESTIMATE;
}

static void note_presented(void *context, struct wp_presentation_feedback *feedback,
                           uint32_t seconds_high, uint32_t seconds_low, uint32_t nanoseconds,
                           uint32_t period_ns, uint32_t count_high, uint32_t count_low,
                           uint32_t flags) {
    (void)feedback, (void)period_ns, (void)count_high, (void)count_low;
    PresentationClock *clock = context;
    double time_s = (double)((uint64_t)seconds_high << 32 | seconds_low) + nanoseconds * 1e-9;
    clock->flip.time_s = time_s + other_clock_behind_s(read_their_clock_s, &clock->link);
    clock->flip.quality = quality_of(flags);
    clock->waiting = false;
}

static void note_discarded(void *context, struct wp_presentation_feedback *feedback) {
    (void)feedback;
    ((PresentationClock *)context)->waiting = false;
}

static void ignore_output(void *context, struct wp_presentation_feedback *feedback,
                          struct wl_output *output) {
    (void)context, (void)feedback, (void)output;
}

static void expect(FlipClock *flip_clock) {
    static const struct wp_presentation_feedback_listener listener = {ignore_output, note_presented,
                                                                      note_discarded};
    PresentationClock *clock = (PresentationClock *)flip_clock;
    clock->feedback = wp_presentation_feedback(clock->link.presentation, clock->link.surface);
    wp_presentation_feedback_add_listener(clock->feedback, &listener, clock);
    clock->flip = (Flip){NAN, ONSET_QUEUED};
    clock->waiting = true;
}

static Flip await_flip(FlipClock *flip_clock) {
    PresentationClock *clock = (PresentationClock *)flip_clock;
    wayland_link_wait(&clock->link, &clock->waiting);
    wp_presentation_feedback_destroy(clock->feedback);
    return clock->flip;
}

static void destroy(FlipClock *flip_clock) {
    wayland_link_close(&((PresentationClock *)flip_clock)->link);
    free(flip_clock);
}

FlipClock *presentation_clock_create(Window *window) {
    static const char method[] = "wayland-presentation";
    PresentationClock *clock = NEW(PresentationClock, 1);
    clock->clock =
        (FlipClock){method, method, .holds_unsynced = true, expect, await_flip, destroy, false};
    wayland_link_open(&clock->link, window);
    if (clock->link.presentation) return &clock->clock;
    destroy(&clock->clock);
    return NULL;
}
