// The pacer against a model display on a model clock, since no virtual screen has vertical sync.
// The functions that are not static here stand in for those of the platform layer.
#include "os/clock.h"
#include "platform/pacer.h"
#include "platform/priority.h"
#include "platform/sdl/window_sdl.h"
#include "platform/x11/flip_clock.h"
#include "support/check.h"

static const double WAKE_S = 0.0003; // from a flip until the thread that waits for it runs

struct FlipClock {
    double offset_s; // of the driver's clock from ours
};

static struct Display {
    double hz; // 0 without sync
    double swap_s;
    bool realtime, has_flip_clock;
    FlipClock flip_clock;
    double now_s, flip_s;
} display;

double clock_now_s(void) {
    return display.now_s;
}

void clock_sleep_until(double time_s) {
    display.now_s = fmax(display.now_s, time_s);
}

// Under sync, as with real drivers, the swap returns at once and the flip comes later.
void window_swap(Window *window) {
    (void)window;
    display.now_s += display.swap_s;
    display.flip_s = display.hz > 0 ? ceil(display.now_s * display.hz) / display.hz : display.now_s;
}

static void finish(void) {
    if (display.hz > 0) clock_sleep_until(display.flip_s + WAKE_S);
}

static void set_state(unsigned value) {
    (void)value;
}

static void scissor(int x, int y, int width, int height) {
    (void)x, (void)y, (void)width, (void)height;
}

GlFunction window_gl_function(const char *name) {
    if (!strcmp(name, "glFinish")) return finish;
    return strcmp(name, "glScissor") ? (GlFunction)set_state : (GlFunction)scissor;
}

double window_nominal_refresh_hz(const Window *window) {
    (void)window;
    return round(display.hz);
}

FlipClock *flip_clock_create(Window *window) {
    (void)window;
    return display.has_flip_clock ? &display.flip_clock : NULL;
}

void flip_clock_destroy(FlipClock *clock) {
    (void)clock;
}

double flip_clock_wait_s(FlipClock *clock) {
    finish();
    return display.flip_s + clock->offset_s;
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
    static Window window = {.kind = WINDOW_FRAMED};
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

static void check_synced(struct Display model, const char *method, double stamp_lag_s) {
    Pacer *pacer = pace(model);
    assert_true(pacer_refresh(pacer).synced);
    assert_near(1 / pacer_refresh(pacer).period_s, model.hz, 1e-4);
    assert_string_equal(pacer_onset_method(pacer), method);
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
    check_synced((struct Display){.hz = 59.94}, "swap-finish", WAKE_S);
    check_synced((struct Display){.hz = 143.86, .has_flip_clock = true}, "glx-oml-flip", 0);
}

TEST(a_driver_whose_flip_times_are_on_another_clock_is_neither_believed_nor_credited) {
    check_synced((struct Display){.hz = 60, .has_flip_clock = true, .flip_clock = {5000}},
                 "swap-finish", WAKE_S);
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
        cmocka_unit_test(a_machine_that_makes_every_other_retrace_draws_for_the_one_that_it_makes),
        cmocka_unit_test(without_sync_it_keeps_sixty_hertz_and_does_not_hurry_after_a_stall),
        cmocka_unit_test(without_sync_a_long_swap_is_believed_only_at_real_time_priority),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
