// A drive, played frame by frame on a 50 Hz display.
#include "driver.h"

enum { THROTTLE, BRAKE, LEFT, RIGHT, PROBE };

// Both at 20 m/s, 38 m apart, from a second before the onset.
static Driver *set_out(const char *task, const char *more) {
    Buffer trial = {0};
    buffer_printf(&trial,
                  "'plow_speed_kmh': 72, 'gap_m': 38, 'friction': 0.4, 'foreperiod_s': 1, "
                  "'timeout_s': 10, 'start_m': 100, %s",
                  more);
    Driver *driver = driver_create_task(task, buffer_text(&trial), "'repetitions': 2");
    buffer_release(&trial);
    return driver;
}

static void reach_onset(Driver *driver) {
    driver_enter_trial(driver);
    driver_show_until_onset(driver);
}

static void set_level(Driver *driver, size_t role, double level, double after_s) {
    driver_send(driver,
                (Event){EVENT_LEVEL, driver->now_s + after_s, .role = role, .level = level});
}

static Shot next_shot(Driver *driver) {
    driver_send(driver, (Event){.kind = EVENT_TICK});
    double scene_s = session_scene_time_s(driver->session, driver->now_s + FRAME_S);
    Shot shot = showing_shot(session_showing(driver->session), scene_s);
    driver_show_frame(driver, FRAME_S);
    return shot;
}

static void drive_for(Driver *driver, double seconds) {
    for (int i = 0; i < lround(seconds / FRAME_S); i++)
        if (session_state(driver->session) == SESSION_TRIAL) next_shot(driver);
}

static const TrialRecord *drive_to_the_end(Driver *driver) {
    drive_for(driver, 12);
    assert_int_equal(session_state(driver->session), SESSION_SAVE_TRIAL);
    return session_record(driver->session);
}

TEST(the_very_next_frame_shows_the_brake_and_its_delay_is_recorded) {
    Driver *driver = set_out("'drive'", "'speed_delta_mph': 0");
    reach_onset(driver);
    drive_for(driver, 1);
    set_level(driver, BRAKE, 1, 0.005);
    // It is on the screen 15 ms later, and shows the middle of its own 20 ms.
    assert_near(next_shot(driver).dashboard.speed_mps, 20 - 0.4 * 9.81 * 0.025, 1e-4);
    const TrialRecord *record = drive_to_the_end(driver);
    assert_int_equal(record->outcome, OUTCOME_COMPLETED);
    assert_near(record->brake_rt_ms, 1005, 1e-3);
    assert_near(record->control_delay_ms, 15, 1e-3);
    driver_destroy(driver);
}

TEST(a_pedal_that_is_down_from_before_the_trial_drives_and_its_release_is_timed) {
    Driver *driver = set_out("'drive'", "'speed_delta_mph': 0, 'contrast': 1, 'visibility_m': 100");
    set_level(driver, THROTTLE, 1, 0);
    reach_onset(driver);
    set_level(driver, THROTTLE, 0, 0.012);
    const TrialRecord *record = drive_to_the_end(driver);
    assert_near(record->release_rt_ms, 12, 1e-3);
    assert_true(isnan(record->brake_rt_ms));
    // The front tyres hold 0.55 of the weight, and drag takes 0.24 m/s^2.
    double gained_mps = 0.55 * 0.4 * 9.81 - 0.24;
    assert_near(record->speed_at_onset_mps, 20 + gained_mps, 0.02);
    assert_near(record->gap_at_onset_m, 38 - gained_mps / 2, 0.02);
    assert_near(record->eye_contrast_at_onset, -pow(0.05, (38 - gained_mps / 2) / 100), 5e-4);
    driver_destroy(driver);
}

// The bumpers are 36 m apart, which a plow that slows at 2 m/s^2 loses in 6 s.
TEST(a_crash_holds_the_picture_and_fades_it_without_a_step) {
    Driver *driver = set_out("'drive'", "'accel_mps2': -2");
    reach_onset(driver);
    drive_for(driver, 5.9);
    Shot before = next_shot(driver);
    while (session_state(driver->session) == SESSION_TRIAL) {
        driver_send(driver, (Event){.kind = EVENT_TICK});
        if (session_state(driver->session) != SESSION_TRIAL) break;
        Shot shot = next_shot(driver);
        assert_true(shot.scene_s < 6.02);
        assert_near(shot.dashboard.faded - before.dashboard.faded, 0.02, 0.02);
        before = shot;
    }
    assert_near(before.dashboard.faded, 1, 0.01);
    assert_near(session_record(driver->session)->impact_speed_mps, 12, 1e-3);
    driver_destroy(driver);
}

TEST(a_stop_keeps_the_whole_drive_and_never_undoes_a_crash) {
    for (int crashed = 0; crashed < 2; crashed++) {
        Driver *driver = set_out("'drive'", "'accel_mps2': -2");
        reach_onset(driver);
        drive_for(driver, crashed ? 6.1 : 3.1);
        if (crashed) set_level(driver, BRAKE, 1, 0); // too late to count
        driver_send(driver, (Event){.kind = EVENT_STOP});
        const TrialRecord *record = session_record(driver->session);
        assert_int_equal(record->outcome, crashed ? OUTCOME_COLLISION : OUTCOME_INTERRUPTED);
        assert_true((record->interruption == NULL) == crashed && isnan(record->brake_rt_ms));
        const Telemetry *telemetry = &record->telemetry;
        assert_near(telemetry_time_s(telemetry, telemetry->row_count - 1), crashed ? 6 : 3.1, 0.02);
        driver_destroy(driver);
    }
}

TEST(probes_are_timed_from_the_screen_and_one_that_a_crash_cuts_short_is_no_miss) {
    Driver *driver = set_out("{'kind': 'drive', 'probe': {'every_s': 1.805}}", "'accel_mps2': -2");
    reach_onset(driver);
    while (!next_shot(driver).dashboard.probe_lit) continue;
    drive_for(driver, 0.3);
    driver_send(driver, (Event){EVENT_RESPONSE, .role = PROBE, .level = 1});
    assert_false(next_shot(driver).dashboard.probe_lit);
    while (!next_shot(driver).dashboard.probe_lit) continue;
    int lit_frames = 1;
    while (next_shot(driver).dashboard.probe_lit) lit_frames++;
    assert_near(lit_frames, 1 / FRAME_S, 1);

    const TrialRecord *record = drive_to_the_end(driver);
    const Probe *probes = record->telemetry.probes;
    assert_int_equal(record->telemetry.probe_count, 3);
    assert_near(probes[0].time_s, 1.8, 1e-6);
    assert_near(probes[0].rt_ms, 300, 1e-3);
    assert_true(probes[0].hit && !probes[1].hit && !probes[1].cut_short && probes[2].cut_short);
    assert_near(record->probe_hit_share, 0.5, 0);
    driver_destroy(driver);
}

TEST(holding_a_steering_key_leaves_the_road_unless_the_car_steers_itself) {
    for (int steers = 0; steers < 2; steers++) {
        Driver *driver = set_out(steers ? "{'kind': 'drive', 'steering': true}" : "'drive'",
                                 "'speed_delta_mph': 0");
        reach_onset(driver);
        set_level(driver, RIGHT, 1, 0);
        const TrialRecord *record = drive_to_the_end(driver);
        assert_int_equal(record->outcome, steers ? OUTCOME_LEFT_ROAD : OUTCOME_COMPLETED);
        // Half a lane and half a car, at 2.5 m/s^2 after the lag of 0.15 s.
        assert_near(record->ended_s, steers ? 0.15 + sqrt(2 * 2.7 / 2.5) : 10, 0.03);
        driver_destroy(driver);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_very_next_frame_shows_the_brake_and_its_delay_is_recorded),
        cmocka_unit_test(
            a_pedal_that_is_down_from_before_the_trial_drives_and_its_release_is_timed),
        cmocka_unit_test(a_crash_holds_the_picture_and_fades_it_without_a_step),
        cmocka_unit_test(a_stop_keeps_the_whole_drive_and_never_undoes_a_crash),
        cmocka_unit_test(
            probes_are_timed_from_the_screen_and_one_that_a_crash_cuts_short_is_no_miss),
        cmocka_unit_test(holding_a_steering_key_leaves_the_road_unless_the_car_steers_itself),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
