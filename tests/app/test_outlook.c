// What the start window is told before a run.
#include "app/run/outlook.h"
#include "base/paths.h"
#include "support/check.h"
#include "support/scratch.h"

typedef struct {
    Scratch scratch;
    Study study;
    RunDef def;
    Error error;
} Lab;

static void lab_open(Lab *lab) {
    *lab = (Lab){.scratch = scratch_create()};
    lab->def.study.name =
        scratch_write(&lab->scratch, "study.json",
                      "{\"trial\": {\"road\": \"straight\"}, \"between\": [\"paint\"], "
                      "\"factors\": {\"paint\": [\"red\", \"blue\"]}}");
    lab->def.database = scratch_path(&lab->scratch, "results.db");
    assert_ok(study_open(&lab->study, &lab->def.study, &lab->error), &lab->error);
}

static void lab_close(Lab *lab) {
    study_close(&lab->study);
    scratch_destroy(&lab->scratch);
}

static void sit(Lab *lab, const char *id, bool to_the_end) {
    Error *error = &lab->error;
    Store *store = store_open(lab->def.database, STORE_CREATE, error);
    assert_ok(store, error);
    SessionDef def = {.subject = id,
                      .source = SOURCE_SUBJECT,
                      .protocol = lab->study.protocol,
                      .files = lab->study.files};
    StoredSession *session = store_begin_session(store, &def, error);
    assert_ok(session, error);
    Plan *plan =
        plan_create(lab->study.design, 0, store_session_info(session)->subject_index, error);
    assert_ok(store_begin_sitting(session, plan, &(Apparatus){.input_method = "test"}, error),
              error);
    if (to_the_end) assert_int_equal(store_finish_session(session, error), SAVE_DONE);
    plan_destroy(plan);
    store_close_session(session);
    store_close(store);
}

static RunOutlook look(Lab *lab, const char *id) {
    RunOutlook outlook;
    lab->def.subject = id;
    assert_ok(run_outlook(&lab->study, &lab->def, &lab->scratch.arena, &outlook, &lab->error),
              &lab->error);
    return outlook;
}

static const char *suggested_id(Lab *lab) {
    const char *id = NULL;
    assert_ok(suggest_subject_id(lab->def.database, &lab->scratch.arena, &id, &lab->error),
              &lab->error);
    return id;
}

TEST(looking_ahead_makes_no_database) {
    Lab lab;
    lab_open(&lab);
    RunOutlook outlook = look(&lab, "001");
    assert_true(outlook.database_is_new && outlook.subject_is_new);
    assert_string_equal(outlook.group, "paint = red");
    assert_string_equal(suggested_id(&lab), "001");
    assert_false(path_exists(lab.def.database));
    lab_close(&lab);
}

TEST(the_session_group_and_next_id_follow_from_who_has_come) {
    Lab lab;
    lab_open(&lab);
    sit(&lab, "P08", true);
    sit(&lab, "P09", false);
    RunOutlook finisher = look(&lab, "P08"), drop_out = look(&lab, "P09"), slip = look(&lab, "P9");
    assert_true(finisher.session == 2 && !finisher.resumes && finisher.nth_subject == 1);
    assert_true(drop_out.session == 1 && drop_out.resumes && !drop_out.database_is_new);
    assert_string_equal(drop_out.group, "paint = blue");
    assert_true(slip.subject_is_new && slip.nth_subject == 3);
    assert_string_equal(slip.similar_id, "P09");
    assert_string_equal(suggested_id(&lab), "P10");
    sit(&lab, "P7", true);
    assert_string_equal(suggested_id(&lab), "P10"); // P8 and P9 would pass for P08 and P09
    lab_close(&lab);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(looking_ahead_makes_no_database),
        cmocka_unit_test(the_session_group_and_next_id_follow_from_who_has_come),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
