// Beginning sessions: IDs, stations, consent, and what is never overwritten.
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/memory.h"
#include "disk.h"
#include "lab.h"
#include "store/subjects/subjects.h"
#include "store/subjects/withdraw.h"

#define ETHICS                                                                                     \
    "\"trial\": {\"road\": \"straight\"}, \"ethics\": {\"consent_text\": \"Agree?\", "             \
    "\"consent_version\": \"2\", \"questions\": [{\"id\": \"age\", \"text\": \"Age?\", "           \
    "\"range\": [18, 99]}, {\"id\": \"lenses\", \"text\": \"Lenses?\", "                           \
    "\"choices\": [\"yes\", \"no\"]}]}"

TEST(a_finished_session_is_never_overwritten) {
    Lab *lab = lab_create_with_trials(2);
    lab_play(lab, "007", INT_MAX);
    lab_assert_refused(lab, "007", "Use --session 2 to run another.");

    SessionDef def = lab_session_def(lab, "007");
    def.number = 3;
    Visit visit;
    Error error;
    assert_ok(visit_begin(&visit, lab, &def, &error), &error);
    visit_end(&visit);
    lab_assert_refused(lab, "007", "Use --session 3 to resume their unfinished one.");
    lab_destroy(lab);
}

TEST(a_trial_cannot_be_completed_twice) {
    Lab *lab = lab_create_with_trials(2);
    Visit visit = lab_visit(lab, "007");
    TrialRecord record = *visit_show_trial(&visit);
    Error error;
    assert_int_equal(store_save_trial(visit.stored, &record, &error), SAVE_DONE);
    assert_int_equal(store_save_trial(visit.stored, &record, &error), SAVE_DONE);
    record.rt_ms += 1;
    assert_int_equal(store_save_trial(visit.stored, &record, &error), SAVE_REFUSED);
    record.attempt = 2;
    assert_int_equal(store_save_trial(visit.stored, &record, &error), SAVE_REFUSED);
    assert_contains(error.message, "already has that attempt or a completed one");
    assert_int_equal(store_finish_session(visit.stored, &error), SAVE_DONE);
    record.trial.number = 2;
    assert_int_equal(store_save_trial(visit.stored, &record, &error), SAVE_REFUSED);
    assert_int_equal(lab_count(lab, lab->database, "trials"), 1);
    visit_end(&visit);
    lab_destroy(lab);
}

TEST(two_stations_share_a_database_but_not_a_session) {
    Lab *lab = lab_create_with_trials(6);
    Visit first = lab_visit(lab, "A"), second = lab_visit(lab, "B");
    for (int i = 0; i < 6; i++) {
        visit_play(&first, 1);
        visit_play(&second, 1);
    }
    SessionDef def = lab_session_def(lab, "A");
    lab_assert_def_refused(lab, &def, "already running");
#ifndef _WIN32 // where making a link takes rights
    const char *link = scratch_path(&lab->scratch, "link.db");
    assert_int_equal(symlink(lab->database, link), 0);
    lab->database = link;
    lab_assert_def_refused(lab, &def, "already running");
#endif

    Subject subject;
    Error error;
    assert_true(subject_find(second.store, &lab->scratch.arena, "A", SOURCE_ANY, &subject, &error));
    assert_false(withdraw_erase(second.store, &subject, subject.code, &error));
    assert_contains(error.message, "already running");
    visit_end(&first);
    visit_end(&second);
    lab_play(lab, "A", INT_MAX);
    assert_string_equal(
        lab_query(lab, lab->database, "SELECT count(*) FROM trials GROUP BY session"), "6\n6\n");
    lab_destroy(lab);
}

TEST(an_id_that_differs_only_in_case_spaces_or_zeros_is_noticed) {
    Lab *lab = lab_create_with_trials(2);
    const char *known[] = {"S 01", "007", "Åsa"};
    for (size_t i = 0; i < COUNT_OF(known); i++) lab_play(lab, known[i], 0);
    const char *cases[][2] = {{"s01", "S 01"},      {" S 01\t", "S 01"}, {"S\u00a001", "S 01"},
                              {"a\u030asa", "Åsa"}, {"007 ", "007"},     {"007\r", "007"},
                              {"7", "007"},         {"70", "none"},      {"s1", "S 01"},
                              {"007", "none"},      {"Asa", "none"}};
    Error error;
    Store *store = store_open(lab->database, STORE_READ, &error);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *similar = NULL;
        assert_true(store_similar_subject(store, SOURCE_SUBJECT, cases[i][0], &similar, &error));
        assert_string_equal(similar ? similar : "none", cases[i][1]);
        free(similar);
    }
    store_close(store);
    lab_destroy(lab);
}

TEST(an_id_is_kept_as_typed_or_refused) {
    Lab *lab = lab_create_with_trials(2);
    const char *ids[] = {"007", "7", "1e3", "x'); DROP TABLE trials;--", "../é \"%s\""};
    for (size_t i = 0; i < COUNT_OF(ids); i++) lab_play(lab, ids[i], 1);
    assert_string_equal(lab_query(lab, lab->database, "SELECT typed_id FROM subjects ORDER BY id"),
                        "007\n7\n1e3\nx'); DROP TABLE trials;--\n../é \"%s\"\n");
    lab_assert_refused(lab, " \t", "is blank");
    lab_assert_refused(lab, "\xe9", "is not UTF-8");
    lab_assert_refused(lab, arena_printf(&lab->scratch.arena, "%0201d", 1), "is too long");
    lab_destroy(lab);
}

TEST(a_newcomer_takes_the_counterbalancing_place_of_one_who_withdrew) {
    Lab *lab = lab_create_with_trials(2);
    lab_play(lab, "A", INT_MAX);
    lab_play(lab, "B", INT_MAX);
    lab_play(lab, "C", INT_MAX);
    lab_query(lab, lab->database, "UPDATE subjects SET withdrawn_at = 'now' WHERE typed_id = 'B'");
    lab_assert_refused(lab, "B", "has withdrawn");
    lab_play(lab, "D", 1);
    lab_play(lab, "E", 1);
    SessionDef def = lab_session_def(lab, "C");
    def.number = SESSION_NEXT;
    Visit visit;
    Error error;
    assert_ok(visit_begin(&visit, lab, &def, &error), &error);
    visit_end(&visit);
    assert_string_equal(
        lab_query(lab, lab->database, "SELECT number, subject_index FROM sessions ORDER BY id"),
        "1|0\n1|1\n1|2\n1|1\n1|3\n2|2\n");
    lab_destroy(lab);
}

TEST(consent_and_answers_are_asked_for_once) {
    Lab *lab = lab_create(ETHICS);
    Error error;
    Visit visit = lab_visit(lab, "007");
    assert_false(store_session_info(visit.stored)->consented);
    assert_int_equal(store_save_consent(visit.stored, &error), SAVE_DONE);
    assert_int_equal(store_save_answer(visit.stored, 0, 34, &error), SAVE_DONE);
    visit_end(&visit);

    visit = lab_visit(lab, "007");
    assert_true(store_session_info(visit.stored)->consented);
    assert_false(store_session_info(visit.stored)->answered);
    assert_int_equal(store_save_answer(visit.stored, 1, 1, &error), SAVE_DONE);
    visit_end(&visit);

    visit = lab_visit(lab, "007");
    assert_true(store_session_info(visit.stored)->answered);
    visit_end(&visit);
    assert_string_equal(
        lab_query(lab, lab->database, "SELECT question, number, choice FROM answers"),
        "age|34.0|\nlenses||no\n");
    lab_destroy(lab);
}

TEST(declining_leaves_a_count_and_no_id) {
    Lab *lab = lab_create(ETHICS);
    Error error;
    Visit visit = lab_visit(lab, "Jane Roe");
    assert_true(lab_file_holds(lab->database, "Jane Roe"));
    assert_int_equal(store_decline(visit.stored, &error), SAVE_DONE);
    assert_int_equal(store_decline(visit.stored, &error), SAVE_DONE);
    visit_end(&visit);
    assert_false(lab_file_holds(lab->database, "Jane Roe"));
    assert_int_equal(lab_count(lab, lab->database, "sessions"), 0);
    assert_int_equal(lab_count(lab, lab->database, "audit WHERE action = 'decline'"), 1);
    lab_destroy(lab);
}

TEST(a_run_that_fails_before_the_subject_sits_down_leaves_nothing) {
    Lab *lab = lab_create_with_trials(2);
    Error error;
    SessionDef def = lab_session_def(lab, "007");
    Store *store = store_open(lab->database, STORE_CREATE, &error);
    StoredSession *session = store_begin_session(store, &def, &error);
    assert_ok(session, &error);
    store_close_session(session);
    store_close(store);
    assert_int_equal(lab_count(lab, lab->database, "subjects"), 0);
    assert_int_equal(lab_count(lab, lab->database, "files"), 0);
    lab_destroy(lab);
}

int main(void) {
    disk_watch(NULL, NULL);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_finished_session_is_never_overwritten),
        cmocka_unit_test(a_trial_cannot_be_completed_twice),
        cmocka_unit_test(two_stations_share_a_database_but_not_a_session),
        cmocka_unit_test(an_id_that_differs_only_in_case_spaces_or_zeros_is_noticed),
        cmocka_unit_test(an_id_is_kept_as_typed_or_refused),
        cmocka_unit_test(a_newcomer_takes_the_counterbalancing_place_of_one_who_withdrew),
        cmocka_unit_test(consent_and_answers_are_asked_for_once),
        cmocka_unit_test(declining_leaves_a_count_and_no_id),
        cmocka_unit_test(a_run_that_fails_before_the_subject_sits_down_leaves_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
