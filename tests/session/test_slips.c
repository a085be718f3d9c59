// Ordinary slips at the keys: walking away, tapping twice and pressing two at once.
#include "driver.h"

#define MANY_TRIALS "\"factors\": {\"speed_delta_mph\": [-5, 5]}, \"repetitions\": 6"

static void tap_after(Driver *driver, const char *key, double after_s) {
    driver->now_s += after_s;
    driver_send(driver, (Event){.kind = EVENT_KEY, .key = key});
}

static bool is_paused(const Driver *driver) {
    return strstr(session_text(driver->session), "Paused") != NULL;
}

TEST(timeouts_in_a_row_pause_and_an_answer_or_the_pause_starts_the_count_again) {
    Driver *driver = driver_create_started(MANY_TRIALS ", \"pause_after_timeouts\": 2");
    const Outcome outcomes[] = {OUTCOME_TIMEOUT, OUTCOME_WRONG,   OUTCOME_TIMEOUT, OUTCOME_TIMEOUT,
                                OUTCOME_TIMEOUT, OUTCOME_TIMEOUT, OUTCOME_TIMEOUT};
    for (int i = 0; i < 7; i++) {
        driver_play(driver, outcomes[i]);
        assert_int_equal(is_paused(driver), i == 3 || i == 5);
        assert_int_equal(session_seems_unattended(driver->session), i == 3 || i == 5);
    }
    driver_destroy(driver);
}

TEST(catch_trials_neither_count_nor_break_a_row_of_timeouts) {
    Driver *driver = driver_create_started("\"factors\": {\"speed_delta_mph\": [-5, 0]}, "
                                           "\"repetitions\": 8, \"pause_after_timeouts\": 6");
    for (int timeouts = 0; timeouts < 6;) {
        assert_false(is_paused(driver));
        bool catch_trial = session_trial(driver->session)->params.speed_delta_mph == 0;
        driver_play(driver, catch_trial ? OUTCOME_CORRECT_REJECTION : OUTCOME_TIMEOUT);
        timeouts += !catch_trial;
    }
    assert_true(is_paused(driver));
    assert_true(driver->saved_count > 6);
    driver_destroy(driver);
}

TEST(a_drive_counts_as_a_timeout_when_no_control_was_touched) {
    Driver *driver = driver_create_started(
        "\"task\": \"drive\", \"repetitions\": 5, \"pause_after_timeouts\": 2");
    for (int i = 0; i < 4; i++) {
        driver_enter_trial(driver);
        driver_show_until_onset(driver);
        if (i == 1) driver_send(driver, (Event){.kind = EVENT_LEVEL, .role = 1, .level = 0.2});
        driver_wait_out(driver);
        assert_int_equal(driver_save(driver)->outcome, OUTCOME_COMPLETED);
        assert_int_equal(is_paused(driver), i == 3);
    }
    driver_destroy(driver);
}

TEST(timeouts_never_pause_unless_the_protocol_asks) {
    Driver *driver = driver_create_started(MANY_TRIALS);
    for (int i = 0; i < 12; i++) {
        assert_false(is_paused(driver));
        driver_play(driver, OUTCOME_TIMEOUT);
    }
    driver_destroy(driver);
}

TEST(a_double_tap_turns_one_page_however_late_that_page_appears) {
    Driver *driver = driver_create_started(
        MANY_TRIALS ", \"practice\": 2, \"instructions\": \"One\\n---\\nTwo\"");
    tap_after(driver, "space", 2);
    tap_after(driver, "space", 0.25);
    assert_string_equal(session_text(driver->session), "Two");
    tap_after(driver, "space", 0.25); // an ignored tap does not start the wait again
    assert_contains(session_text(driver->session), "Practice");
    driver->now_s += 3;
    driver_send(driver, (Event){.kind = EVENT_TICK});
    tap_after(driver, "space", 0.1);
    assert_contains(session_text(driver->session), "Practice");
    tap_after(driver, "space", 1);
    assert_int_equal(session_state(driver->session), SESSION_BLANK);
    driver_destroy(driver);
}

TEST(a_double_enter_skips_no_question_and_a_quick_typist_loses_no_digit) {
    Driver *driver = driver_create_started(
        "\"ethics\": {\"questions\": [{\"id\": \"a\", \"text\": \"A?\", \"range\": [1, 50]}, "
        "{\"id\": \"b\", \"text\": \"B?\", \"range\": [1, 50]}]}");
    const char *const keys[] = {"9",      "9",      "return", "return", "7",
                                "return", "return", "3",      "4",      "return"};
    for (int i = 0; i < 10; i++) {
        tap_after(driver, keys[i], 0.1);
        driver_send(driver, (Event){.kind = EVENT_TICK});
    }
    assert_int_equal(session_state(driver->session), SESSION_SAVE_INTAKE);
    assert_near(session_answers(driver->session)[0], 7, 0);
    assert_near(session_answers(driver->session)[1], 34, 0);
    driver_destroy(driver);
}

static const TrialRecord *press_two(Driver *driver, Direction second, double apart_s) {
    driver_enter_trial(driver);
    driver_show_until_onset(driver);
    driver_respond(driver, DIRECTION_APPROACH, 0.5);
    assert_near(session_record_open_until_s(driver->session), driver->now_s + 0.1, 1e-9);
    driver_respond(driver, second, apart_s);
    return driver_save(driver);
}

TEST(the_other_key_is_recorded_when_it_comes_with_the_first_which_is_still_the_response) {
    Driver *driver = driver_create_started(MANY_TRIALS);
    const TrialRecord *both = press_two(driver, DIRECTION_WITHDRAW, 0.03);
    assert_string_equal(both->key, "a");
    assert_near(both->rt_ms, 500, 1e-3);
    assert_string_equal(both->second_key, "w");
    assert_near(both->second_key_ms, 30, 1e-3);
    assert_null(press_two(driver, DIRECTION_WITHDRAW, 0.15)->second_key);
    assert_true(isnan(press_two(driver, DIRECTION_APPROACH, 0.03)->second_key_ms));
    driver_destroy(driver);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(timeouts_in_a_row_pause_and_an_answer_or_the_pause_starts_the_count_again),
        cmocka_unit_test(catch_trials_neither_count_nor_break_a_row_of_timeouts),
        cmocka_unit_test(a_drive_counts_as_a_timeout_when_no_control_was_touched),
        cmocka_unit_test(timeouts_never_pause_unless_the_protocol_asks),
        cmocka_unit_test(a_double_tap_turns_one_page_however_late_that_page_appears),
        cmocka_unit_test(a_double_enter_skips_no_question_and_a_quick_typist_loses_no_digit),
        cmocka_unit_test(
            the_other_key_is_recorded_when_it_comes_with_the_first_which_is_still_the_response),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
