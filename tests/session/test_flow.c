#include "base/key_marks.h"
#include "base/random.h"
#include "driver.h"

#define BOTH_WAYS "\"factors\": {\"speed_delta_mph\": [-5, 5]}, "
#define TWO_BLOCKS_OF_TWO BOTH_WAYS "\"repetitions\": 2, \"blocks\": 2"

static void expect_page(Driver *driver, SessionState state, const char *words) {
    assert_int_equal(session_state(driver->session), state);
    assert_contains(session_text(driver->session), words);
    if (state == SESSION_MESSAGE)
        driver_press(driver, "space");
    else
        driver_wait_out(driver);
}

static void expect_trial(Driver *driver, Outcome outcome, int number, int attempt) {
    const TrialRecord *record = driver_play(driver, outcome);
    assert_int_equal(record->trial.number, number);
    assert_int_equal(record->attempt, attempt);
}

static const Tally *tally(const Driver *driver) {
    return schedule_tally(session_schedule(driver->session));
}

TEST(a_session_goes_from_notice_to_thanks_with_feedback_in_practice_only) {
    Driver *driver = driver_create(TWO_BLOCKS_OF_TWO ", \"practice\": 2");
    driver->setup.flash_notice = true;
    driver->setup.labels[0] = "Ф (A)";
    driver_start(driver);
    expect_page(driver, SESSION_MESSAGE, "photosensitive");
    expect_page(driver, SESSION_MESSAGE, "Press " KEY_CAP("Ф (A)") " as soon as");
    expect_page(driver, SESSION_MESSAGE, "practice");
    driver_play(driver, OUTCOME_WRONG);
    expect_page(driver, SESSION_FEEDBACK, "Wrong");
    driver_play(driver, OUTCOME_TIMEOUT);
    expect_page(driver, SESSION_FEEDBACK, "Too slow");
    expect_page(driver, SESSION_MESSAGE, "main trials");
    driver_play(driver, OUTCOME_WRONG);
    assert_int_equal(session_state(driver->session), SESSION_BLANK);
    assert_near(session_deadline_s(driver->session), driver->now_s + 1, 1e-9);
    driver_play(driver, OUTCOME_CORRECT);
    expect_page(driver, SESSION_MESSAGE, "block 1 of 2");
    driver_play(driver, OUTCOME_CORRECT);
    driver_play(driver, OUTCOME_CORRECT);
    assert_int_equal(session_state(driver->session), SESSION_SAVE_END);
    driver_send(driver, (Event){.kind = EVENT_SAVED});
    expect_page(driver, SESSION_FAREWELL, "Thank you");
    assert_int_equal(session_state(driver->session), SESSION_OVER);
    assert_int_equal(session_end(driver->session), END_FINISHED);
    assert_int_equal(tally(driver)->completed, 4);
    driver_destroy(driver);
}

TEST(a_spoilt_trial_comes_back_in_its_own_block_until_its_repeats_are_used_up) {
    Driver *driver = driver_create_started(TWO_BLOCKS_OF_TWO ", \"max_repeats\": 2");
    expect_trial(driver, OUTCOME_EARLY, 1, 1);
    expect_trial(driver, OUTCOME_INTERRUPTED, 2, 1);
    expect_trial(driver, OUTCOME_EARLY, 1, 2);
    expect_trial(driver, OUTCOME_TIMEOUT, 2, 2);
    expect_trial(driver, OUTCOME_EARLY, 1, 3);
    expect_trial(driver, OUTCOME_CORRECT, 3, 1);
    assert_int_equal(tally(driver)->given_up, 1);
    assert_true(schedule_gave_up(session_schedule(driver->session), 0));
    assert_false(schedule_gave_up(session_schedule(driver->session), 1));
    driver_destroy(driver);
}

static void play_practice_round(Driver *driver, int right, int round) {
    for (int i = 0; i < 4; i++) {
        const TrialRecord *record =
            driver_play(driver, i < right ? OUTCOME_CORRECT : OUTCOME_WRONG);
        assert_int_equal(record->trial.phase, PHASE_PRACTICE);
        assert_int_equal(record->attempt, round);
    }
    driver_wait_out(driver);
}

#define TO_CRITERION                                                                               \
    TWO_BLOCKS_OF_TWO ", \"practice\": 4, \"practice_accuracy\": 0.75, \"max_practice_rounds\": 3"

TEST(practice_repeats_until_it_reaches_the_criterion) {
    Driver *driver = driver_create_started(TO_CRITERION);
    play_practice_round(driver, 2, 1);
    expect_page(driver, SESSION_MESSAGE, "a little more");
    play_practice_round(driver, 3, 2);
    expect_page(driver, SESSION_MESSAGE, "main trials");
    assert_false(tally(driver)->practice_failed);
    driver_destroy(driver);
}

TEST(practice_that_never_reaches_the_criterion_ends_and_is_reported) {
    Driver *driver = driver_create_started(TO_CRITERION);
    for (int round = 1; round <= 3; round++) play_practice_round(driver, 2, round);
    expect_page(driver, SESSION_MESSAGE, "main trials");
    assert_true(tally(driver)->practice_failed);
    driver_destroy(driver);
}

TEST(a_stop_waits_for_the_trial_in_hand_and_keeps_its_answer) {
    Driver *driver = driver_create_started(TWO_BLOCKS_OF_TWO);
    driver_enter_trial(driver);
    driver_show_until_onset(driver);
    driver_respond(driver, DIRECTION_APPROACH, 0.5);
    driver_send(driver, (Event){.kind = EVENT_STOP});
    assert_true(outcome_completes(driver_save(driver)->outcome));
    assert_int_equal(session_state(driver->session), SESSION_OVER);
    assert_int_equal(session_end(driver->session), END_STOPPED);
    driver_destroy(driver);
}

TEST(a_stop_that_comes_with_the_last_answer_still_finishes_the_session) {
    Driver *driver = driver_create_started(BOTH_WAYS "\"repetitions\": 1");
    driver_play(driver, OUTCOME_CORRECT);
    driver_enter_trial(driver);
    driver_show_until_onset(driver);
    driver_respond(driver, DIRECTION_APPROACH, 0.5);
    driver_send(driver, (Event){.kind = EVENT_STOP});
    driver_save(driver);
    assert_int_equal(session_state(driver->session), SESSION_SAVE_END);
    assert_int_equal(session_end(driver->session), END_FINISHED);
    driver_destroy(driver);
}

TEST(a_lost_device_pauses_until_it_is_back_and_space_is_pressed) {
    Driver *driver = driver_create_started(TWO_BLOCKS_OF_TWO);
    driver_enter_trial(driver);
    driver_send(driver, (Event){.kind = EVENT_DEVICE_LOST});
    assert_string_equal(driver_save(driver)->interruption, "device lost");
    expect_page(driver, SESSION_MESSAGE, "paused");
    driver_send(driver, (Event){.kind = EVENT_DEVICE_BACK});
    expect_page(driver, SESSION_MESSAGE, "paused");
    assert_int_equal(session_state(driver->session), SESSION_BLANK);
    driver_destroy(driver);
}

TEST(focus_lost_between_trials_pauses_and_costs_no_attempt) {
    Driver *driver = driver_create_started(TWO_BLOCKS_OF_TWO);
    driver_play(driver, OUTCOME_CORRECT);
    driver_send(driver, (Event){.kind = EVENT_INTERRUPT, .reason = "focus lost"});
    expect_page(driver, SESSION_MESSAGE, "paused");
    expect_trial(driver, OUTCOME_CORRECT, 2, 1);
    driver_destroy(driver);
}

static Driver *play_at_random(uint64_t seed, bool crashing) {
    static const Outcome outcomes[] = {OUTCOME_CORRECT,    OUTCOME_CORRECT, OUTCOME_CORRECT,
                                       OUTCOME_WRONG,      OUTCOME_TIMEOUT, OUTCOME_EARLY,
                                       OUTCOME_INTERRUPTED};
    Driver *driver = driver_create_started(
        BOTH_WAYS "\"blocks\": 2, \"practice\": 4, \"practice_accuracy\": 1, \"adaptive\": "
                  "{\"parameter\": \"speed_delta_mph\", \"method\": \"staircase\", \"down\": 2, "
                  "\"range\": [1, 10], \"trials\": 24}");
    Random random = random_stream(seed, "outcomes");
    while (session_end(driver->session) == END_NOT_YET) {
        driver_play(driver, outcomes[random_below(&random, sizeof outcomes / sizeof *outcomes)]);
        if (crashing) driver_start(driver);
        if (!schedule_trial(session_schedule(driver->session))) break;
    }
    return driver;
}

TEST(a_session_resumed_after_every_trial_is_the_same_as_an_unbroken_one) {
    for (uint64_t seed = 0; seed < 5; seed++) {
        Driver *whole = play_at_random(seed, false), *broken = play_at_random(seed, true);
        assert_int_equal(broken->saved_count, whole->saved_count);
        int completions[4 + 24 + 1] = {0};
        double least_mph = INFINITY;
        for (size_t i = 0; i < whole->saved_count; i++) {
            const TrialRecord *a = &whole->saved[i], *b = &broken->saved[i];
            assert_int_equal(b->trial.number, a->trial.number);
            assert_int_equal(b->attempt, a->attempt);
            assert_near(b->trial.params.speed_delta_mph, a->trial.params.speed_delta_mph, 0);
            assert_true(i == 0 || b->elapsed_s > b[-1].elapsed_s);
            completions[a->trial.number] += outcome_completes(a->outcome);
            least_mph = fmin(least_mph, fabs(a->trial.params.speed_delta_mph));
        }
        assert_true(least_mph < 10);
        for (size_t i = 4; i < 4 + 24; i++)
            assert_int_equal(completions[i + 1],
                             !schedule_gave_up(session_schedule(whole->session), i));
        driver_destroy(whole);
        driver_destroy(broken);
    }
}

TEST(resuming_shows_the_instructions_again_and_refuses_another_plans_trials) {
    Driver *driver = driver_create_started(TWO_BLOCKS_OF_TWO);
    TrialRecord foreign = *driver_play(driver, OUTCOME_CORRECT);
    driver_start(driver);
    expect_page(driver, SESSION_MESSAGE, "snowplow");
    expect_trial(driver, OUTCOME_CORRECT, 2, 1);

    foreign.trial.seed++;
    Session *other = session_create(&driver->setup);
    Error error;
    assert_false(session_restore(other, &foreign, &error));
    assert_contains(error.message, "cannot be resumed");
    session_destroy(other);
    driver_destroy(driver);
}

TEST(long_instructions_are_paged_by_paragraph_and_backspace_goes_back) {
    Buffer keys = {0};
    buffer_add(&keys, "\"instructions\": [");
    for (int paragraph = 1; paragraph <= 3; paragraph++) {
        buffer_printf(&keys, "\"Part %d:", paragraph);
        for (int i = 0; i < 100; i++) buffer_add(&keys, " слово");
        buffer_add(&keys, paragraph < 3 ? "\", " : "\"]");
    }
    Driver *driver = driver_create_started(buffer_text(&keys));
    driver_press(driver, "backspace");
    expect_page(driver, SESSION_MESSAGE, "Part 1:");
    assert_contains(session_prompt(driver->session), "2 / 3");
    driver_press(driver, "backspace");
    driver_press(driver, "a");
    expect_page(driver, SESSION_MESSAGE, "Part 1:");
    expect_page(driver, SESSION_MESSAGE, "Part 2:");
    expect_page(driver, SESSION_MESSAGE, "Part 3:");
    assert_int_equal(session_state(driver->session), SESSION_BLANK);
    buffer_release(&keys);
    driver_destroy(driver);
}

TEST(a_heading_starts_a_page_and_stays_over_those_that_follow_it) {
    Driver *driver = driver_create_started(
        "\"instructions\": [\"# One\", \"a\", \"---\", \"b\", \"# Two\", \"c\", \"---\"]");
    assert_null(strstr(session_prompt(driver->session), "Backspace"));
    expect_page(driver, SESSION_MESSAGE, "# One\n\na");
    assert_contains(session_prompt(driver->session), "2 / 3      [[Backspace]]");
    expect_page(driver, SESSION_MESSAGE, "# One\nb");
    expect_page(driver, SESSION_MESSAGE, "# Two\n\nc");
    assert_int_equal(session_state(driver->session), SESSION_BLANK);
    driver_destroy(driver);
}

TEST(backspace_on_a_later_message_shows_the_instructions_and_then_that_message_again) {
    Driver *driver = driver_create_started(
        "\"practice\": 2, \"instructions\": \"Regardez\", \"phrases\": {\"continue\": \"Espace\"}");
    expect_page(driver, SESSION_MESSAGE, "Regardez");
    assert_string_equal(session_prompt(driver->session), "Espace\n[[\u232B]] \u21A9");
    driver_press(driver, "backspace");
    expect_page(driver, SESSION_MESSAGE, "Regardez");
    expect_page(driver, SESSION_MESSAGE, "some practice");
    assert_int_equal(session_state(driver->session), SESSION_BLANK);
    driver_destroy(driver);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_heading_starts_a_page_and_stays_over_those_that_follow_it),
        cmocka_unit_test(
            backspace_on_a_later_message_shows_the_instructions_and_then_that_message_again),
        cmocka_unit_test(long_instructions_are_paged_by_paragraph_and_backspace_goes_back),
        cmocka_unit_test(a_session_goes_from_notice_to_thanks_with_feedback_in_practice_only),
        cmocka_unit_test(a_spoilt_trial_comes_back_in_its_own_block_until_its_repeats_are_used_up),
        cmocka_unit_test(practice_repeats_until_it_reaches_the_criterion),
        cmocka_unit_test(practice_that_never_reaches_the_criterion_ends_and_is_reported),
        cmocka_unit_test(a_stop_waits_for_the_trial_in_hand_and_keeps_its_answer),
        cmocka_unit_test(a_stop_that_comes_with_the_last_answer_still_finishes_the_session),
        cmocka_unit_test(a_lost_device_pauses_until_it_is_back_and_space_is_pressed),
        cmocka_unit_test(focus_lost_between_trials_pauses_and_costs_no_attempt),
        cmocka_unit_test(a_session_resumed_after_every_trial_is_the_same_as_an_unbroken_one),
        cmocka_unit_test(resuming_shows_the_instructions_again_and_refuses_another_plans_trials),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
