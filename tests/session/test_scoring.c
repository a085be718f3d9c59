#include "driver.h"

#define APPROACHING "\"factors\": {\"speed_delta_mph\": [-10]}, \"repetitions\": 3"
#define CATCH "\"factors\": {\"speed_delta_mph\": [0]}, \"repetitions\": 3"

static Driver *at_onset(const char *keys) {
    Driver *driver = driver_create_started(keys);
    driver_enter_trial(driver);
    driver_show_until_onset(driver);
    return driver;
}

TEST(a_response_is_timed_from_the_onset_frame_and_measured_at_that_instant) {
    Driver *driver = at_onset(APPROACHING);
    double width_m = session_stage(driver->session)->vehicle->body_width_m;
    driver_respond(driver, DIRECTION_APPROACH, 1.2345674);
    const TrialRecord *record = driver_save(driver);
    assert_int_equal(record->outcome, OUTCOME_CORRECT);
    assert_string_equal(record->key, "a");
    assert_near(record->rt_ms, 1234.567, 1e-9);
    double closing_mps = 4.4704, gap_m = 50 - closing_mps * 1.2345674;
    assert_near(record->gap_at_response_m, gap_m, 1e-6);
    assert_near(record->looming_at_response_rad_s,
                4 * width_m * closing_mps / (4 * gap_m * gap_m + width_m * width_m), 1e-9);
    driver_destroy(driver);
}

static void check_outcome(const char *keys, Direction response, double rt_s, Outcome expected) {
    Driver *driver = at_onset(keys);
    driver_respond(driver, response, rt_s);
    const TrialRecord *record = driver_save(driver);
    assert_int_equal(record->outcome, expected);
    bool timed_out = expected == OUTCOME_TIMEOUT || expected == OUTCOME_CORRECT_REJECTION;
    assert_string_equal(record->response, timed_out ? "none" : direction_name(response));
    assert_int_equal(record->key == NULL, timed_out);
    assert_int_equal(isnan(record->rt_ms) != 0, timed_out);
    driver_destroy(driver);
}

TEST(each_outcome_holds_up_to_its_boundary) {
    check_outcome(APPROACHING, DIRECTION_APPROACH, 0.0999, OUTCOME_EARLY);
    check_outcome(APPROACHING, DIRECTION_APPROACH, 0.1001, OUTCOME_CORRECT);
    check_outcome(APPROACHING, DIRECTION_WITHDRAW, 1.9999, OUTCOME_WRONG);
    check_outcome(APPROACHING, DIRECTION_APPROACH, 2.0001, OUTCOME_TIMEOUT);
    check_outcome(CATCH, DIRECTION_WITHDRAW, 0.05, OUTCOME_EARLY);
    check_outcome(CATCH, DIRECTION_WITHDRAW, 1, OUTCOME_FALSE_ALARM);
    check_outcome(CATCH, DIRECTION_WITHDRAW, 2.0001, OUTCOME_CORRECT_REJECTION);
}

TEST(a_key_just_before_the_onset_is_early_even_when_it_is_handed_over_after_it) {
    Driver *driver = at_onset(APPROACHING ", \"min_rt_s\": 0");
    driver_respond(driver, DIRECTION_APPROACH, -0.001);
    const TrialRecord *record = driver_save(driver);
    assert_int_equal(record->outcome, OUTCOME_EARLY);
    assert_true(isnan(record->rt_ms));
    driver_destroy(driver);
}

TEST(only_the_first_response_counts_and_the_second_does_not_answer_the_next_trial) {
    Driver *driver = at_onset(APPROACHING ", \"pause_s\": 0");
    driver_respond(driver, DIRECTION_WITHDRAW, 0.5);
    driver_respond(driver, DIRECTION_APPROACH, 0.01);
    Event late = {.kind = EVENT_RESPONSE, .time_s = driver->now_s, .role = 0};
    assert_int_equal(driver_save(driver)->outcome, OUTCOME_WRONG);
    driver_enter_trial(driver);
    driver_send(driver, late);
    driver_press(driver, "space");
    assert_int_equal(session_state(driver->session), SESSION_TRIAL);
    driver_destroy(driver);
}

TEST(the_onset_frame_comes_one_foreperiod_in_and_is_the_first_past_the_change) {
    Driver *driver = driver_create_started(APPROACHING);
    driver_enter_trial(driver);
    double first_s = driver->now_s;
    driver_show_until_onset(driver);
    assert_near(driver->now_s - first_s, 1, 1e-9);
    driver_respond(driver, DIRECTION_APPROACH, 0.01);
    const TrialRecord *record = session_record(driver->session);
    assert_int_equal(record->frames, 51);
    assert_int_equal(record->frame_time_count, 51);
    assert_int_equal(record->dropped_frames, 0);
    assert_near(record->frame_times_s[49], -FRAME_S / 2, 1e-6);
    assert_near(record->frame_times_s[50], FRAME_S / 2, 1e-6);
    driver_destroy(driver);
}

TEST(a_stall_skips_none_of_the_change_and_slows_nothing_after_it) {
    Driver *driver = driver_create_started(APPROACHING);
    driver_enter_trial(driver);
    assert_near(driver_show_frame(driver, 1.5), FRAME_S / 2, 1e-6);
    assert_near(driver_show_frame(driver, 0.3), 0.3 + FRAME_S / 2, 1e-6);
    driver_respond(driver, DIRECTION_APPROACH, 0.1);
    const TrialRecord *record = driver_save(driver);
    assert_near(record->rt_ms, 400, 1e-6);
    assert_int_equal(record->dropped_frames, 74 + 14);
    driver_destroy(driver);
}

TEST(a_trial_past_the_limit_of_dropped_frames_is_repeated_without_a_pause) {
    Driver *driver = at_onset(APPROACHING ", \"max_dropped_frames\": 2");
    driver_show_frame(driver, 3 * FRAME_S);
    driver_respond(driver, DIRECTION_APPROACH, 0.5);
    assert_int_equal(driver_save(driver)->outcome, OUTCOME_CORRECT);

    driver_enter_trial(driver);
    driver_show_until_onset(driver);
    driver_show_frame(driver, 4 * FRAME_S);
    driver_respond(driver, DIRECTION_APPROACH, 0.5);
    const TrialRecord *record = driver_save(driver);
    assert_int_equal(record->outcome, OUTCOME_INTERRUPTED);
    assert_string_equal(record->interruption, "dropped frames");
    assert_int_equal(session_state(driver->session), SESSION_BLANK);
    driver_play(driver, OUTCOME_CORRECT);
    assert_int_equal(driver_play(driver, OUTCOME_CORRECT)->trial.number, 2);
    driver_destroy(driver);
}

TEST(a_frame_that_comes_sooner_than_expected_never_turns_the_scene_back) {
    Driver *driver = driver_create_started("");
    driver_enter_trial(driver);
    for (int past_onset = 0; past_onset < 2; past_onset++) {
        double expected_s = session_scene_time_s(driver->session, driver->now_s + 0.3);
        driver->now_s += FRAME_S;
        driver_send(driver, (Event){.kind = EVENT_FRAME, .scene_s = expected_s});
        assert_near(driver_show_frame(driver, FRAME_S), expected_s, 0);
        if (!past_onset) driver_show_until_onset(driver);
    }
    driver_destroy(driver);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_response_is_timed_from_the_onset_frame_and_measured_at_that_instant),
        cmocka_unit_test(each_outcome_holds_up_to_its_boundary),
        cmocka_unit_test(a_key_just_before_the_onset_is_early_even_when_it_is_handed_over_after_it),
        cmocka_unit_test(
            only_the_first_response_counts_and_the_second_does_not_answer_the_next_trial),
        cmocka_unit_test(the_onset_frame_comes_one_foreperiod_in_and_is_the_first_past_the_change),
        cmocka_unit_test(a_stall_skips_none_of_the_change_and_slows_nothing_after_it),
        cmocka_unit_test(a_frame_that_comes_sooner_than_expected_never_turns_the_scene_back),
        cmocka_unit_test(a_trial_past_the_limit_of_dropped_frames_is_repeated_without_a_pause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
