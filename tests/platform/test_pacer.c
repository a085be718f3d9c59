// The pacer against a model display on a model clock, since no virtual screen has vertical sync.
// The functions that are not static here stand in for those of the platform layer.
#include "os/clock.h"
#include "platform/pacer.h"
#include "platform/priority.h"
#include "platform/sdl/window_sdl.h"
#include "support/check.h"

static const double WAKE_S = 0.0003; // from a flip until the thread that waits for it runs

static struct Display {
    double hz; // 0 without sync
    double swap_s;
    double lead_s; // a frame must be handed in this long before its retrace
    bool realtime, third_buffer, has_flip_clock, has_retrace_clock;
    double clock_offset_s, clock_wander_s; // of the flip clock from ours
    OnsetQuality told, untold;             // by the flip clock, and without it
    bool holds_unsynced;
    double now_s, flip_s, earlier_flip_s;
    int swaps;
} display;

double clock_now_s(void) {
    return display.now_s;
}

void clock_sleep_until(double time_s) {
    display.now_s = fmax(display.now_s, time_s);
}

double window_nominal_refresh_hz(const Window *window) {
    (void)window;
    return round(display.hz);
}

// Under sync, as with real drivers, the swap returns at once and the flip comes later.
static void swap(Presenter *presenter) {
    (void)presenter;
    display.swaps++;
    display.now_s += display.swap_s;
    display.earlier_flip_s = display.flip_s;
    double ready_s = fmax(display.now_s + display.lead_s, display.flip_s + 1e-6);
    display.flip_s = display.hz > 0 ? ceil(ready_s * display.hz) / display.hz : display.now_s;
}

static void await_swap(Presenter *presenter) {
    (void)presenter;
    double buffer_free_s = display.third_buffer ? display.earlier_flip_s : display.flip_s;
    if (display.hz > 0) clock_sleep_until(buffer_free_s + WAKE_S);
}

static Flip wait_for_flip(FlipClock *clock) {
    (void)clock;
    clock_sleep_until(display.flip_s + WAKE_S);
    double off_s = display.clock_offset_s + display.swaps % 2 * display.clock_wander_s;
    return (Flip){display.flip_s + off_s, display.told};
}

static Flip wait_for_retrace(FlipClock *clock) {
    (void)clock;
    clock_sleep_until(ceil(display.now_s * display.hz) / display.hz + WAKE_S);
    return (Flip){display.now_s, ONSET_UNVERIFIED};
}

static void keep(FlipClock *clock) {
    (void)clock;
}

static FlipClock *flip_clock(Window *window) {
    (void)window;
    static FlipClock clock = {"told-flip", "told-copy", .wait = wait_for_flip, .destroy = keep};
    clock.holds_unsynced = display.holds_unsynced;
    return display.has_flip_clock ? &clock : NULL;
}

static FlipClock *retrace_clock(Window *window) {
    (void)window;
    static FlipClock clock = {"retrace", "retrace", .wait = wait_for_retrace, .destroy = keep};
    return display.has_retrace_clock ? &clock : NULL;
}

static OnsetQuality swap_quality(Window *window) {
    (void)window;
    return display.untold ? display.untold : ONSET_UNVERIFIED;
}

bool priority_is_allowed(void) {
    return display.realtime;
}

bool priority_raise(Priority priority) {
    (void)priority;
    return display.realtime;
}

void priority_restore(void) {
}

static Pacer *pace(struct Display model) {
    static const PresenterKind kind = {.swap = swap, .await_swap = await_swap};
    static const Desktop desktop = {
        .flip_clock = flip_clock, .retrace_clock = retrace_clock, .swap_quality = swap_quality};
    static Presenter presenter = {.kind = &kind};
    static Window window = {.kind = WINDOW_FRAMED, .desktop = &desktop, .presenter = &presenter};
    display = model;
    display.now_s = 1000.001;
    display.swap_s = 0.0005;
    return pacer_create(&window);
}

// Returns the stamp, and how much later that is than was foretold.
static double draw(Pacer *pacer, double drawing_s, double *late_s) {
    double expected_s = pacer_begin_frame(pacer);
    display.now_s += drawing_s;
    double shown_s = pacer_show(pacer);
    *late_s = shown_s - expected_s;
    return shown_s;
}

static void check_synced(struct Display model, const char *method, OnsetQuality quality,
                         double stamp_lag_s) {
    Pacer *pacer = pace(model);
    assert_true(pacer_refresh(pacer).synced);
    assert_near(1 / pacer_refresh(pacer).period_s, model.hz, 1e-4);
    assert_string_equal(pacer_onset_method(pacer), method);
    assert_int_equal(pacer_onset_quality(pacer), quality);
    double late_s;
    draw(pacer, 0.004, &late_s);
    for (int frame = 0; frame < 10; frame++) {
        double before_s = display.flip_s, shown_s = draw(pacer, 0.004, &late_s);
        assert_near(shown_s, display.flip_s + stamp_lag_s, 1e-9);
        assert_near(display.flip_s - before_s, 1 / model.hz, 1e-9);
        assert_near(late_s, 0, 1e-6);
    }
    pacer_destroy(pacer);
}

TEST(under_sync_a_frame_is_stamped_at_its_flip_and_not_when_the_swap_returns) {
    check_synced((struct Display){.hz = 59.94}, "swap-finish", ONSET_UNVERIFIED, WAKE_S);
    check_synced((struct Display){.hz = 143.86, .has_flip_clock = true}, "told-flip", ONSET_FLIP,
                 0);
}

TEST(a_driver_whose_flip_times_are_on_another_clock_is_neither_believed_nor_credited) {
    check_synced((struct Display){.hz = 60, .has_flip_clock = true, .clock_offset_s = 5000},
                 "swap-finish", ONSET_UNVERIFIED, WAKE_S);
}

TEST(a_copy_is_not_called_a_flip) {
    check_synced((struct Display){.hz = 60, .has_flip_clock = true, .told = ONSET_COPY},
                 "told-copy", ONSET_COPY, 0);
    check_synced((struct Display){.hz = 60, .untold = ONSET_COPY}, "swap-finish", ONSET_COPY,
                 WAKE_S);
}

TEST(with_a_third_buffer_a_frame_is_still_stamped_at_its_own_flip) {
    check_synced((struct Display){.hz = 60, .third_buffer = true, .has_flip_clock = true},
                 "told-flip", ONSET_FLIP, 0);
    check_synced((struct Display){.hz = 60, .third_buffer = true, .has_retrace_clock = true},
                 "retrace", ONSET_UNVERIFIED, WAKE_S);
}

static void check_unsynced(struct Display model, const char *method, OnsetQuality quality) {
    Pacer *pacer = pace(model);
    assert_false(pacer_refresh(pacer).synced);
    assert_string_equal(pacer_onset_method(pacer), method);
    assert_int_equal(pacer_onset_quality(pacer), quality);
    pacer_destroy(pacer);
}

TEST(steady_swaps_are_not_sync_when_their_stamps_are_not_their_retraces) {
    check_unsynced((struct Display){.hz = 60, .third_buffer = true}, "unsynced-swap", ONSET_QUEUED);
    check_unsynced((struct Display){.hz = 60, .has_flip_clock = true, .untold = ONSET_XWAYLAND},
                   "unsynced-swap", ONSET_XWAYLAND);
    check_unsynced(
        (struct Display){
            .hz = 60, .has_flip_clock = true, .told = ONSET_COPY, .clock_wander_s = 0.0004},
        "unsynced-swap", ONSET_UNSYNCED);
}

TEST(a_compositor_on_a_timer_is_unsynced_but_its_times_are_kept) {
    check_unsynced(
        (struct Display){
            .hz = 60, .has_flip_clock = true, .told = ONSET_UNSYNCED, .holds_unsynced = true},
        "told-flip", ONSET_UNSYNCED);
}

TEST(the_time_to_draw_in_is_a_period_less_what_the_compositor_takes) {
    for (int lead_ms = 3; lead_ms <= 13; lead_ms += 5) {
        Pacer *pacer = pace((struct Display){
            .hz = 60, .has_flip_clock = true, .holds_unsynced = true, .lead_s = lead_ms * 1e-3});
        Refresh refresh = pacer_refresh(pacer);
        assert_true(refresh.synced && !refresh.slowed);
        double left_s = 1.0 / 60 - display.lead_s - display.swap_s - WAKE_S;
        assert_true(refresh.drawing_s <= left_s && refresh.drawing_s > left_s - 0.001);
        pacer_destroy(pacer);
    }
}

TEST(a_compositor_that_leaves_no_time_is_synced_at_half_the_rate_and_says_so) {
    Pacer *pacer = pace((struct Display){
        .hz = 60, .has_flip_clock = true, .holds_unsynced = true, .lead_s = 0.0165});
    assert_true(pacer_refresh(pacer).synced && pacer_refresh(pacer).slowed);
    assert_near(pacer_refresh(pacer).period_s, 1.0 / 30, 1e-9);
    assert_int_equal(pacer_onset_quality(pacer), ONSET_FLIP);
    pacer_destroy(pacer);
}

TEST(a_frame_is_drawn_for_the_retrace_at_which_a_slow_compositor_will_show_it) {
    Pacer *pacer = pace((struct Display){.hz = 60, .has_flip_clock = true, .lead_s = 0.026});
    double late_s;
    for (int frame = 0; frame < 10; frame++) draw(pacer, 0.004, &late_s);
    assert_near(late_s, 0, 1e-6);
    pacer_destroy(pacer);
}

TEST(a_machine_that_makes_every_other_retrace_draws_for_the_one_that_it_makes) {
    Pacer *pacer = pace((struct Display){.hz = 60});
    double late_s;
    for (int frame = 0; frame < 10; frame++) draw(pacer, 0.022, &late_s);
    assert_near(late_s, 0, 1e-6);
    draw(pacer, 0.004, &late_s);
    draw(pacer, 0.004, &late_s);
    assert_near(late_s, 0, 1e-6);
    pacer_destroy(pacer);
}

TEST(without_sync_it_keeps_sixty_hertz_and_does_not_hurry_after_a_stall) {
    Pacer *pacer = pace((struct Display){0});
    assert_false(pacer_refresh(pacer).synced);
    double late_s, first_s = draw(pacer, 0.5, &late_s);
    for (int frame = 1; frame <= 60; frame++) {
        assert_near(draw(pacer, 0.001 * (frame % 9), &late_s), first_s + frame / 60.0, 1e-9);
        assert_near(late_s, 0, 1e-9);
    }
    assert_near(display.flip_s, first_s + 1, 1e-9);
    pacer_destroy(pacer);
}

static double stamp_before_a_long_swap_returns_s(bool realtime) {
    Pacer *pacer = pace((struct Display){.realtime = realtime});
    double late_s;
    draw(pacer, 0.004, &late_s);
    display.swap_s = 0.006;
    double shown_s = draw(pacer, 0.004, &late_s);
    pacer_destroy(pacer);
    return display.now_s - shown_s;
}

TEST(without_sync_a_long_swap_is_believed_only_at_real_time_priority) {
    assert_near(stamp_before_a_long_swap_returns_s(true), 0, 1e-9);
    assert_near(stamp_before_a_long_swap_returns_s(false), 0.006 - 0.0005, 0.0005);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(under_sync_a_frame_is_stamped_at_its_flip_and_not_when_the_swap_returns),
        cmocka_unit_test(
            a_driver_whose_flip_times_are_on_another_clock_is_neither_believed_nor_credited),
        cmocka_unit_test(a_copy_is_not_called_a_flip),
        cmocka_unit_test(with_a_third_buffer_a_frame_is_still_stamped_at_its_own_flip),
        cmocka_unit_test(steady_swaps_are_not_sync_when_their_stamps_are_not_their_retraces),
        cmocka_unit_test(a_compositor_on_a_timer_is_unsynced_but_its_times_are_kept),
        cmocka_unit_test(the_time_to_draw_in_is_a_period_less_what_the_compositor_takes),
        cmocka_unit_test(a_compositor_that_leaves_no_time_is_synced_at_half_the_rate_and_says_so),
        cmocka_unit_test(a_frame_is_drawn_for_the_retrace_at_which_a_slow_compositor_will_show_it),
        cmocka_unit_test(a_machine_that_makes_every_other_retrace_draws_for_the_one_that_it_makes),
        cmocka_unit_test(without_sync_it_keeps_sixty_hertz_and_does_not_hurry_after_a_stall),
        cmocka_unit_test(without_sync_a_long_swap_is_believed_only_at_real_time_priority),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
