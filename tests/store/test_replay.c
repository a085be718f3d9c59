// What a replay gets from the database alone.
#include <limits.h>
#include <unistd.h>

#include "assets/assets.h"
#include "disk.h"
#include "lab.h"
#include "store/sessions/replay.h"

static const char ROAD[] = "{\"plan\": [{\"straight_m\": 3000}]}";

static bool load(const Lab *lab, Replay *replay, ReplayQuery query, Error *error) {
    Store *store = store_open(lab->database, STORE_READ, error);
    assert_ok(store, error);
    bool loaded = replay_load(replay, store, &query, error);
    store_close(store);
    return loaded;
}

static void assert_same_params(const Params *a, const Params *b) {
    for (size_t i = 0; i < param_count(); i++) {
        Buffer first = {0}, second = {0};
        param_add_text(&first, a, param_at(i));
        param_add_text(&second, b, param_at(i));
        assert_string_equal(buffer_text(&first), buffer_text(&second));
        buffer_release(&first);
        buffer_release(&second);
    }
}

static void assert_same_record(const TrialRecord *a, const TrialRecord *b) {
    assert_same_params(&a->trial.params, &b->trial.params);
    assert_memory_equal(a->trial.levels, b->trial.levels, sizeof a->trial.levels);
    assert_int_equal(a->frame_time_count, b->frame_time_count);
    assert_memory_equal(a->frame_times_s, b->frame_times_s, a->frame_time_count * sizeof(float));
    assert_string_equal(a->key, b->key);
    assert_string_equal(a->response, b->response);
#define SAME(field) assert_true(a->field == b->field)
    SAME(trial.phase), SAME(trial.block), SAME(trial.number), SAME(trial.seed), SAME(trial.track);
    SAME(attempt), SAME(direction), SAME(outcome), SAME(rt_ms);
    SAME(gap_at_response_m), SAME(looming_at_response_rad_s), SAME(eye_contrast_at_onset);
    SAME(eye_contrast_at_response), SAME(surround_contrast_at_onset), SAME(max_curvature_per_m);
    SAME(max_grade), SAME(lamps_clipped), SAME(elapsed_s), SAME(frames), SAME(dropped_frames);
}

TEST(every_field_of_a_trial_comes_back_exactly) {
    Lab *lab = lab_create(
        "\"trial\": {\"road\": \"straight\", \"speed_delta_kmh\": -10},"
        "\"factors\": {\"look\": {\"a\": {\"time_of_day\": 17.25, \"paint\": \"#123456\"},"
        "\"b\": {\"lights\": {\"lamps\": [{\"at\": [0, 2], \"size_m\": [0.2, 0.2], \"color\": "
        "\"red\", \"candela\": 100}]}, \"bloom\": false, \"polarity\": \"lighter\"}}},"
        "\"repetitions\": 2");
    Visit visit = lab_visit(lab, "007");
    for (int number = 1; number <= 4; number++) {
        TrialRecord shown = *visit_show_trial(&visit);
        shown.trial.track = 3;
        shown.trial.params.wind_mps = 1.0 / 3;
        shown.surround_contrast_at_onset = -0.1 / number;
        shown.max_curvature_per_m = 0.002;
        shown.max_grade = 0.04;
        shown.lamps_clipped = number % 2;
        shown.dropped_frames = number;
        Error error;
        Replay replay;
        assert_ok(store_save_trial(visit.stored, &shown, &error) == SAVE_DONE, &error);
        assert_ok(load(lab, &replay, (ReplayQuery){"007", .trial = number}, &error), &error);
        assert_true(shown.frame_time_count > 60);
        assert_same_record(&replay.record, &shown);
        replay_release(&replay);
        assert_int_equal(visit_save_trial(&visit, &error), SAVE_DONE);
    }
    visit_end(&visit);
    lab_destroy(lab);
}

TEST(the_apparatus_and_the_files_outlive_their_originals) {
    Lab *lab = lab_create_with_trials(2);
    const char *road = scratch_write(&lab->scratch, "road.json", ROAD);
    lab_write_protocol(lab, "\"trial\": {\"road\": \"road.json\"}");
    lab_play(lab, "007", INT_MAX);
    unlink(road);

    Replay replay;
    Error error;
    assert_ok(load(lab, &replay, (ReplayQuery){"007", .trial = 1}, &error), &error);
    const Apparatus *a = &replay.apparatus, *b = &LAB_APPARATUS;
    SAME(width_px), SAME(height_px), SAME(fov_deg), SAME(refresh_hz), SAME(synced);
    SAME(calibrated), SAME(realtime), SAME(flakes), SAME(photodiode);
    assert_string_equal(a->rig_json, b->rig_json);
    assert_string_equal(a->backend, b->backend);
    assert_string_equal(a->gl_renderer, b->gl_renderer);
    assert_string_equal(file_set_open(replay.files, FILE_ROAD, "road.json", &error)->bytes, ROAD);
    Assets *assets = assets_create(replay.files);
    Stage stage;
    assert_ok(stage_init(&stage, assets, &replay.record.trial.params, 1, &error), &error);
    assets_destroy(assets);
    replay_release(&replay);
    lab_destroy(lab);
}

static void assert_refused(const Lab *lab, ReplayQuery query, const char *part) {
    Replay replay;
    Error error;
    assert_false(load(lab, &replay, query, &error));
    assert_contains(error.message, part);
    replay_release(&replay);
}

static Outcome outcome_of(const Lab *lab, ReplayQuery query) {
    Replay replay;
    Error error;
    assert_ok(load(lab, &replay, query, &error), &error);
    Outcome outcome = replay.record.outcome;
    replay_release(&replay);
    return outcome;
}

TEST(a_trial_is_found_by_id_or_code_and_what_is_missing_is_named) {
    Lab *lab = lab_create_with_trials(8);
    lab_play(lab, "S1", INT_MAX);
    lab_query(lab, lab->database, "UPDATE subjects SET code = 'BCDFG'");
    assert_int_equal(outcome_of(lab, (ReplayQuery){"BCDFG", .trial = 7, .attempt = 1}),
                     OUTCOME_EARLY);
    assert_true(outcome_completes(outcome_of(lab, (ReplayQuery){"S1", .trial = 7})));
    assert_refused(lab, (ReplayQuery){"s1", .trial = 1}, "Did you mean \"S1\"?");
    assert_refused(lab, (ReplayQuery){"S1", .trial = 9}, "The last that it showed is 8.");
    assert_refused(lab, (ReplayQuery){"S1", .trial = 7, .attempt = 3}, "Its last is attempt 2.");
    assert_refused(lab, (ReplayQuery){"S1", .session = 2, .trial = 1}, "has trials in session 1.");
    lab_query(lab, lab->database, "UPDATE files SET bytes = 'x' || bytes");
    assert_refused(lab, (ReplayQuery){"S1", .trial = 1}, "does not match its checksum");
    lab_query(lab, lab->database, "UPDATE subjects SET withdrawn_at = 'now'");
    assert_refused(lab, (ReplayQuery){"S1", .trial = 1}, "has withdrawn");
    lab_destroy(lab);
}

int main(void) {
    disk_watch(NULL, NULL);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_field_of_a_trial_comes_back_exactly),
        cmocka_unit_test(the_apparatus_and_the_files_outlive_their_originals),
        cmocka_unit_test(a_trial_is_found_by_id_or_code_and_what_is_missing_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
