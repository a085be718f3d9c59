#include "base/random.h"
#include "platform/key_time.h"
#include "platform/refresh.h"
#include "support/check.h"

// A display whose swaps take `swap_s`, and then wait for a retrace unless `hz` is 0.
static Refresh probe(double hz, double nominal_hz, double swap_s, int missing_every) {
    double intervals_s[REFRESH_PROBE_FRAMES];
    Random random = random_stream(1, "stamps");
    for (int i = 0; i < REFRESH_PROBE_FRAMES; i++) {
        double busy_s = swap_s + refresh_probe_delay_s(i, nominal_hz);
        bool missed = missing_every && i % missing_every == 0;
        intervals_s[i] = hz > 0 ? (ceil(busy_s * hz) + missed) / hz : busy_s;
        intervals_s[i] += 50e-6 * random_normal(&random);
    }
    return refresh_judge(intervals_s, nominal_hz);
}

TEST(a_synced_display_gives_its_true_rate_and_jitter_despite_missed_frames) {
    const double rates_hz[] = {30, 59.94, 75, 143.86, 240};
    for (size_t i = 0; i < sizeof rates_hz / sizeof *rates_hz; i++) {
        Refresh refresh = probe(rates_hz[i], round(rates_hz[i]), 0.0005, 10);
        assert_true(refresh.synced);
        assert_near(refresh.period_s, 1 / rates_hz[i], 20e-6);
        assert_near(refresh.jitter_s, 50e-6, 15e-6);
    }
    assert_true(probe(60, 0, 0.0005, 0).synced);
}

TEST(swaps_that_merely_take_a_steady_time_are_not_sync) {
    for (int swap_ms = 0; swap_ms < 60; swap_ms++) {
        assert_false(probe(0, 0, swap_ms * 1e-3, 0).synced);
        assert_false(probe(0, 60, swap_ms * 1e-3, 0).synced);
    }
}

TEST(sync_to_another_monitor_or_with_many_misses_is_refused) {
    assert_false(probe(60, 144, 0.0005, 0).synced);
    assert_false(probe(60, 60, 0.0005, 3).synced);
}

TEST(a_key_read_promptly_keeps_the_fine_stamp) {
    assert_near(key_time_s(100.00035, 100000, 0), 100.00035, 0);
    assert_near(key_time_s(100.00105, 100000, 0), 100.00105, 0);
    assert_near(key_time_s(100.00195, 100000, 0.001), 100.00195, 0);
}

TEST(a_key_read_late_takes_the_middle_of_the_servers_millisecond) {
    assert_near(key_time_s(100.0093, 100000, 0), 100.0005, 1e-9);
    // The server's count wraps after 49.7 days.
    double wrap_s = 4294967.296;
    assert_near(key_time_s(wrap_s + 0.0042, UINT32_MAX, 0), wrap_s - 0.0005, 1e-7);
}

TEST(a_server_on_another_clock_is_ignored) {
    assert_near(key_time_s(100.5, 7, 0), 100.5, 0);
    assert_near(key_time_s(100.5, 100900, 0), 100.5, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_synced_display_gives_its_true_rate_and_jitter_despite_missed_frames),
        cmocka_unit_test(swaps_that_merely_take_a_steady_time_are_not_sync),
        cmocka_unit_test(sync_to_another_monitor_or_with_many_misses_is_refused),
        cmocka_unit_test(a_key_read_promptly_keeps_the_fine_stamp),
        cmocka_unit_test(a_key_read_late_takes_the_middle_of_the_servers_millisecond),
        cmocka_unit_test(a_server_on_another_clock_is_ignored),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
