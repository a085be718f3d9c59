// Each task, played frame by frame on a 50 Hz display.
#include "driver.h"
#include "task/task.h"

enum { RESPOND = 0, FIRST = 0, SECOND = 1, LESS = 0, MORE = 1, ACCEPT = 2 };

static const char COMPARE[] = "{'kind': 'compare', 'of': 'gap_m', 'standard': {'gap_m': 50}}";
static const char ESTIMATE[] =
    "{'kind': 'estimate', 'of': 'gap_m', 'range': [1, 300], 'question': 'How far?'}";
static const char ADJUST[] = "{'kind': 'adjust', 'parameter': 'contrast', 'range': [0, 1], "
                             "'flicker_hz': 12.5, 'save_as': 'Match'}";

static void press(Driver *driver, size_t role, double after_s) {
    driver->now_s += after_s;
    driver_send(driver, (Event){EVENT_RESPONSE, .role = role});
}

static void tap(Driver *driver, size_t role) {
    press(driver, role, 0);
    driver_send(driver, (Event){EVENT_LEVEL, .role = role});
    driver_show_frame(driver, FRAME_S);
}

static void type(Driver *driver, const char *characters) {
    for (; *characters; characters++) {
        char key[] = {*characters, '\0'};
        driver_press(driver, *key == '<' ? "backspace" : key);
        driver_show_frame(driver, FRAME_S);
    }
}

static const Showing *showing(const Driver *driver) {
    return session_showing(driver->session);
}

static Shot on_screen(const Driver *driver) {
    return showing_shot(showing(driver), showing(driver)->shown_s);
}

// Shows frames until the screen has another kind of part, and returns how many this one had.
static int count_frames(Driver *driver, double jitter_s) {
    PartKind kind = on_screen(driver).kind;
    int frames = 0;
    do driver_show_frame(driver, FRAME_S + (++frames % 2 ? jitter_s : -jitter_s));
    while (on_screen(driver).kind == kind);
    return frames;
}

static void reach_onset(Driver *driver) {
    driver_enter_trial(driver);
    driver_show_until_onset(driver);
}

TEST(detect_tells_hits_misses_and_false_alarms_apart) {
    Driver *driver =
        driver_create_task("'detect'", "'gap_m': 40, 'accel_mps2': -0.7, 'timeout_s': 3",
                           "'repetitions': 2, 'catch_share': 0.5");
    int seen[2] = {0};
    for (int i = 0; i < 4; i++) {
        reach_onset(driver);
        bool changes = session_stage(driver->session)->params.accel_mps2 != 0;
        bool presses = seen[changes]++;
        if (presses)
            press(driver, RESPOND, 2);
        else
            driver_wait_out(driver);
        const TrialRecord *record = driver_save(driver);
        Outcome expected[2][2] = {{OUTCOME_CORRECT_REJECTION, OUTCOME_FALSE_ALARM},
                                  {OUTCOME_TIMEOUT, OUTCOME_CORRECT}};
        assert_int_equal(record->outcome, expected[changes][presses]);
        assert_string_equal(record->response, presses ? "seen" : "none");
        if (presses)
            assert_near(record->gap_at_response_m, changes ? 40 - 0.5 * 0.7 * 2 * 2 : 40, 1e-9);
    }
    assert_int_equal(seen[0], 2);
    driver_destroy(driver);
}

TEST(a_scene_goes_blank_after_visible_s_and_the_answer_is_still_taken) {
    // It would be hit after 2.2 s, were it still on the screen.
    Driver *driver = driver_create_task(
        "'judge'", "'gap_m': 30, 'speed_delta_mph': -30, 'visible_s': 0.3, 'timeout_s': 10",
        "'blocks': 1");
    reach_onset(driver);
    assert_int_equal(count_frames(driver, 0), 15);
    assert_int_equal(on_screen(driver).kind, PART_BLANK);
    press(driver, 0, 5);
    const TrialRecord *record = driver_save(driver);
    assert_int_equal(record->outcome, OUTCOME_CORRECT);
    assert_near(record->rt_ms, 5300, 1e-3);
    assert_true(isnan(record->gap_at_response_m) && record->trial.params.timeout_s == 10);
    driver_destroy(driver);
}

TEST(contact_hides_the_vehicle_at_the_onset_and_times_the_press_against_the_truth) {
    Driver *driver = driver_create_task("{'kind': 'contact', 'feedback': true}",
                                        "'plow_speed_kmh': 36, 'own_speed_kmh': 72, 'gap_m': 25",
                                        "'practice': 1");
    driver_enter_trial(driver);
    while (showing(driver)->shown_s < 0) {
        assert_false(on_screen(driver).vehicle_hidden);
        driver_show_frame(driver, FRAME_S);
    }
    Shot shot = on_screen(driver);
    Scene scene;
    shot_scene(&shot, FRAME_S, &scene);
    assert_true(shot.kind == PART_SCENE && scene.vehicle_hidden && scene.lamp_count == 0);
    press(driver, RESPOND, 2.1);
    const TrialRecord *record = driver_save(driver);
    assert_int_equal(record->outcome, OUTCOME_ANSWERED);
    assert_near(record->contact_s, 25.0 / (20 - 10), 1e-6);
    assert_near(record->contact_error_s, -0.4, 1e-6);
    assert_string_equal(session_text(driver->session),
                        "You pressed after 2.1 s. You would have reached it after 2.5 s.");

    driver_enter_trial(driver);
    press(driver, RESPOND, 0.01);
    assert_int_equal(driver_save(driver)->outcome, OUTCOME_EARLY);
    driver_destroy(driver);
}

TEST(both_scenes_last_the_same_whole_frames_whatever_the_blank_between_them_takes) {
    Driver *driver = driver_create_task(COMPARE, "'gap_m': 60, 'visible_s': 0.7", "'blocks': 1");
    driver_enter_trial(driver);
    assert_int_equal(count_frames(driver, 0.002), 25);
    Shot first = on_screen(driver);
    assert_int_equal(count_frames(driver, 0.002), 35);
    driver_show_frame(driver, 1.3); // as if the second scene were slow to prepare
    Shot second = on_screen(driver);
    assert_int_equal(count_frames(driver, 0.002), 35);
    assert_true(on_screen(driver).kind == PART_QUESTION && showing(driver)->shown_s >= 0);
    assert_near(first.scene_s, FRAME_S / 2, 1e-6);
    assert_near(second.scene_s, FRAME_S / 2, 1e-6);
    assert_near(first.stage->params.gap_m + second.stage->params.gap_m, 110, 0);
    assert_true(first.stage->params.start_m != second.stage->params.start_m);
    press(driver, FIRST, 0.4);
    const TrialRecord *record = driver_save(driver);
    assert_int_equal(record->dropped_frames, 0);
    assert_near(record->rt_ms, 400, 1e-3);
    assert_near(record->test_interval, first.stage->params.gap_m == 60 ? 1 : 2, 0);
    driver_destroy(driver);
}

TEST(compare_scores_the_choice_and_passes_over_keys_before_the_question) {
    Driver *driver = driver_create_task(COMPARE, "'visible_s': 0.1",
                                        "'factors': {'gap_m': [40, 50, 60]}, 'repetitions': 2");
    for (int i = 0; i < 6; i++) {
        driver_enter_trial(driver);
        count_frames(driver, 0);
        double first_m = on_screen(driver).stage->params.gap_m;
        press(driver, SECOND, 0);
        driver_show_until_onset(driver);
        press(driver, FIRST, 0.5);
        const TrialRecord *record = driver_save(driver);
        double second_m = record->trial.params.gap_m + 50 - first_m;
        assert_int_equal(record->outcome, first_m == second_m  ? OUTCOME_ANSWERED
                                          : first_m > second_m ? OUTCOME_CORRECT
                                                               : OUTCOME_WRONG);
        assert_string_equal(record->response, "first");
        assert_near(record->chose_test, record->test_interval == 1, 0);
    }
    driver_destroy(driver);
}

TEST(what_the_standard_leaves_automatic_follows_the_standard) {
    Driver *driver =
        driver_create_task("{'kind': 'compare', 'of': 'snow_mm_h', 'standard': {'snow_mm_h': 0}}",
                           "'snow_mm_h': 5", "'blocks': 1");
    reach_onset(driver);
    press(driver, FIRST, 0.5);
    Showing replay = {0};
    Error error;
    assert_ok(
        showing_recall(&replay, &showing(driver)->def, session_record(driver->session), &error),
        &error);
    assert_true(replay.stages[0].params.visibility_m < 1000);
    assert_near(replay.stages[1].params.visibility_m, 10000, 0);
    assert_near(replay.stages[1].params.start_m, showing(driver)->stages[1].params.start_m, 0);
    assert_int_equal(replay.timeline.parts[1].stage, showing(driver)->timeline.parts[1].stage);
    showing_release(&replay);
    driver_destroy(driver);
}

static double level_where_a_track_ends(const char *adaptive) {
    Driver *driver =
        driver_create_task(COMPARE, "'visible_s': 0.02, 'foreperiod_s': 0.05", adaptive);
    double level_m = 0;
    while (session_state(driver->session) != SESSION_SAVE_END) {
        reach_onset(driver);
        level_m = session_trial(driver->session)->params.gap_m;
        bool test_first = showing(driver)->record.test_interval == 1;
        press(driver, (level_m > 70) == test_first ? FIRST : SECOND, 0.5);
        driver_save(driver);
    }
    driver_destroy(driver);
    return level_m;
}

TEST(tracks_close_in_on_the_point_of_equality_and_not_on_the_standard) {
    assert_near(level_where_a_track_ends(
                    "'adaptive': {'parameter': 'gap_m', 'range': [20, 120], 'trials': 20}"),
                70, 70 * 0.13); // its last step is 1 dB
    assert_near(level_where_a_track_ends("'adaptive': {'parameter': 'gap_m', 'range': [20, 120], "
                                         "'trials': 20, 'method': 'quest+'}"),
                70, 70 * 0.1);
}

TEST(an_estimate_is_typed_mended_and_taken_only_inside_its_range) {
    Driver *driver = driver_create_task(ESTIMATE, "'visible_s': 0.2", "'blocks': 1");
    driver_enter_trial(driver);
    type(driver, "9"); // before the question
    driver_show_until_onset(driver);
    press(driver, ACCEPT, 0.5); // on nothing
    type(driver, "400");
    assert_string_equal(buffer_text(&showing(driver)->text), "How far?\n\n400_");
    press(driver, ACCEPT, 0);
    assert_string_equal(buffer_text(&showing(driver)->text), "How far?\n\n_");
    type(driver, "-x37<2,.5");
    press(driver, ACCEPT, 0);
    const TrialRecord *record = driver_save(driver);
    assert_int_equal(record->outcome, OUTCOME_ANSWERED);
    assert_near(record->estimate, 32.5, 0);
    assert_near(record->rt_ms, 500 + 12 * 20, 1e-3);
    driver_destroy(driver);
}

TEST(arrows_go_on_from_a_typed_estimate_and_stop_at_the_end_of_the_range) {
    Driver *driver = driver_create_task(ESTIMATE, "'visible_s': 0.2", "'blocks': 1");
    reach_onset(driver);
    type(driver, "298");
    for (int i = 0; i < 4; i++) tap(driver, MORE);
    driver_press(driver, "down");
    press(driver, ACCEPT, 0);
    assert_near(driver_save(driver)->estimate, 299, 0);
    driver_destroy(driver);
}

TEST(flicker_is_whole_frames_and_is_refused_where_it_cannot_be) {
    Driver *driver = driver_create_task(ADJUST, "'gap_m': 70", "'blocks': 1");
    reach_onset(driver);
    for (int frame = 0; frame < 400; frame++) { // 12.5 Hz is two frames there and two gone
        assert_int_equal(on_screen(driver).vehicle_hidden, frame % 4 >= 2);
        driver_show_frame(driver, FRAME_S + (frame % 2 ? 0.002 : -0.002));
    }
    const Protocol *protocol = driver->study.protocol;
    Error error;
    assert_ok(task_of(protocol)->fits_display(protocol, 1 / 75.0, &error), &error);
    assert_false(task_of(protocol)->fits_display(protocol, 1 / 60.0, &error));
    assert_contains(error.message, "Set flicker_hz to 10 or 15");
    driver_destroy(driver);
}

TEST(a_held_key_moves_the_setting_until_it_is_let_go_and_a_replay_shows_each_frame_again) {
    enum { FRAMES = 60 };
    Driver *driver = driver_create_task(ADJUST, "'gap_m': 70", "'blocks': 1");
    reach_onset(driver);
    double start = session_stage(driver->session)->params.contrast, times_s[FRAMES], shown[FRAMES];
    size_t inward = start < 0.5 ? MORE : LESS;
    press(driver, inward, 0);
    for (int frame = 0; frame < FRAMES; frame++) {
        shown[frame] = session_stage(driver->session)->params.contrast;
        times_s[frame] = driver_show_frame(driver, FRAME_S);
        driver_send(driver, frame == 43 ? (Event){EVENT_LEVEL, .role = inward}
                                        : (Event){.kind = EVENT_TICK});
    }
    press(driver, ACCEPT, 0);
    const TrialRecord *record = session_record(driver->session);
    // One step of 0.01 for the press, and one at each 50 ms from 0.35 s to 0.88 s.
    assert_near(fabs(record->setting - start), 0.12, 1e-9);
    assert_true(record->start_setting == start && record->trial.params.contrast == record->setting);

    Showing replay = {0};
    Error error;
    assert_ok(showing_recall(&replay, &showing(driver)->def, record, &error), &error);
    assert_near(replay.stages[0].params.contrast, start, 0);
    for (int frame = 0; frame < FRAMES; frame++) {
        showing_seek(&replay, times_s[frame]);
        assert_near(replay.stages[0].params.contrast, shown[frame], 0);
    }
    showing_release(&replay);
    driver_destroy(driver);
}

TEST(settings_start_from_each_side_equally_often_and_their_mean_survives_a_resumption) {
    Driver *driver = driver_create_task(ADJUST, "'gap_m': 70", "'repetitions': 6, 'practice': 1");
    double sum = 0;
    int low_starts = 0;
    for (int i = 0; i < 7; i++) {
        if (i == 4) driver_start(driver);
        reach_onset(driver);
        press(driver, ACCEPT, 1);
        double setting = driver_save(driver)->setting;
        assert_true(fabs(setting - 0.5) > 0.16);
        sum += i ? setting : 0;
        low_starts += i && setting < 0.5;
    }
    SavedValue value;
    assert_true(session_saved_value(driver->session, &value));
    assert_string_equal(value.name, "match");
    assert_near(value.number, sum / 6, 1e-9);
    assert_int_equal(low_starts, 3);
    driver_destroy(driver);
}

TEST(a_setting_at_an_end_of_the_range_is_counted) {
    Driver *driver = driver_create_task(ADJUST, "'gap_m': 70", "'repetitions': 2");
    for (int held = 0; held < 2; held++) {
        reach_onset(driver);
        tap(driver, session_stage(driver->session)->params.contrast < 0.5 ? MORE : LESS);
        if (held) press(driver, LESS, 0);
        press(driver, ACCEPT, 10);
        driver_save(driver);
        assert_int_equal(schedule_tally(session_schedule(driver->session))->settings_at_limit,
                         held);
    }
    driver_destroy(driver);
}

TEST(the_default_instructions_fit_the_study) {
    static const struct {
        const char *task, *trial, *keys, *words;
    } CASES[] = {
        {"'judge'", "'gap_m': 50", "'blocks': 1", "a snowplow"},
        {"'judge'", "'vehicle': 'car'", "'blocks': 1", "another vehicle"},
        {"'judge'", "'visible_s': 1", "'blocks': 1", "guess if you must"},
        {"'judge'", "'visible_s': 1", "'catch_share': 0.5", "do not guess. Sometimes"},
        {"'detect'", "'fixation_deg': 10", "'blocks': 1", "eyes on the small cross"},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        Driver *driver = driver_create_task(CASES[i].task, CASES[i].trial, CASES[i].keys);
        assert_contains(driver->study.protocol->phrases[PHRASE_INSTRUCTIONS], CASES[i].words);
        driver_destroy(driver);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(detect_tells_hits_misses_and_false_alarms_apart),
        cmocka_unit_test(a_scene_goes_blank_after_visible_s_and_the_answer_is_still_taken),
        cmocka_unit_test(
            contact_hides_the_vehicle_at_the_onset_and_times_the_press_against_the_truth),
        cmocka_unit_test(
            both_scenes_last_the_same_whole_frames_whatever_the_blank_between_them_takes),
        cmocka_unit_test(compare_scores_the_choice_and_passes_over_keys_before_the_question),
        cmocka_unit_test(what_the_standard_leaves_automatic_follows_the_standard),
        cmocka_unit_test(tracks_close_in_on_the_point_of_equality_and_not_on_the_standard),
        cmocka_unit_test(an_estimate_is_typed_mended_and_taken_only_inside_its_range),
        cmocka_unit_test(arrows_go_on_from_a_typed_estimate_and_stop_at_the_end_of_the_range),
        cmocka_unit_test(flicker_is_whole_frames_and_is_refused_where_it_cannot_be),
        cmocka_unit_test(
            a_held_key_moves_the_setting_until_it_is_let_go_and_a_replay_shows_each_frame_again),
        cmocka_unit_test(
            settings_start_from_each_side_equally_often_and_their_mean_survives_a_resumption),
        cmocka_unit_test(a_setting_at_an_end_of_the_range_is_counted),
        cmocka_unit_test(the_default_instructions_fit_the_study),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
