// Resuming a session, and what refuses it.
#include <limits.h>
#include <unistd.h>

#include "base/memory.h"
#include "disk.h"
#include "lab.h"
#include "os/folder.h"

#define OWN_FILES                                                                                  \
    "\"trial\": {\"road\": \"road.json\", \"lights\": \"lamps.json\", \"vehicle\": \"box.obj\"},"  \
    "\n\"repetitions\": 4"

static const char ROAD[] = "{\"bare\": true,\n\"plan\": [{\"straight_m\": 2000}]}\n";
static const char LAMPS[] = "{\"lamps\": [{\"at\": [0, 2], \"size_m\": [0.2, 0.2],\n"
                            "\"color\": \"red\", \"candela\": 100}]}\n";
static const char BOX[] = "mtllib box.mtl\nusemtl paint\n"
                          "v -1.2 0 0\nv 1.2 0 0\nv 1.2 3 0\nv -1.2 3 0\n"
                          "v -1.2 0 -9\nv 1.2 0 -9\nv 1.2 3 -9\nv -1.2 3 -9\n"
                          "f 1 2 3 4\nf 8 7 6 5\nf 2 6 7 3\nf 1 4 8 5\nf 4 3 7 8\nf 1 5 6 2\n";
static const char PAINT[] = "newmtl paint\nKd 0.8 0.3 0\n";

static Lab *lab_with_own_files(void) {
    Lab *lab = lab_create_with_trials(2);
    scratch_write(&lab->scratch, "road.json", ROAD);
    scratch_write(&lab->scratch, "lamps.json", LAMPS);
    scratch_write(&lab->scratch, "box.obj", BOX);
    scratch_write(&lab->scratch, "box.mtl", PAINT);
    lab_write_protocol(lab, OWN_FILES);
    return lab;
}

TEST(a_session_resumes_with_its_stored_seed) {
    Lab *lab = lab_create_with_trials(4);
    lab_play(lab, "007", 2);
    SessionDef def = lab_session_def(lab, "007");
    def.seed = 99;
    Visit visit;
    Error error;
    assert_ok(visit_begin(&visit, lab, &def, &error), &error);
    const SessionInfo *info = store_session_info(visit.stored);
    assert_true(info->resumed);
    assert_int_equal(info->seed, LAB_SEED);
    assert_int_equal(info->last_apparatus->flakes, LAB_APPARATUS.flakes);
    assert_int_equal(visit_show_trial(&visit)->trial.number, 3);
    visit_end(&visit);

    def.seed_given = true;
    lab_assert_def_refused(lab, &def, "The seed changed from 7 to 99.");
    def.seed = LAB_SEED;
    def.overrides = "plume=0.5";
    lab_assert_def_refused(lab, &def, "The settings on the command line changed.");
    lab_destroy(lab);
}

TEST(resuming_names_the_file_and_the_line_that_changed) {
    Lab *lab = lab_with_own_files();
    lab_play(lab, "007", 1);
    const struct {
        const char *file, *original, *changed, *message;
    } cases[] = {
        {"road.json", ROAD, "{\"bare\": true,\n\"plan\": [{\"straight_m\": 3000}]}\n",
         "road.json changed, first at line 2.\n    was: \"plan\": [{\"straight_m\": 2000}]}\n"
         "    now: \"plan\": [{\"straight_m\": 3000}]}"},
        {"road.json", ROAD, "{\"bare\": true, \n\n\"plan\": [{\"straight_m\": 3000}]}",
         "road.json changed, first at line 3.\n    was: \"plan\": [{\"straight_m\": 2000}]}\n"},
        {"lamps.json", LAMPS, "{\"lamps\": []}", "lamps.json changed, first at line 1."},
        {"box.obj", BOX, arena_printf(&lab->scratch.arena, "%sf 1 2 3\n", BOX), "now: f 1 2 3"},
        {"box.mtl", PAINT, "newmtl paint\nKd 0 0 1\n", "box.mtl changed, first at line 2."},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        scratch_write(&lab->scratch, cases[i].file, cases[i].changed);
        lab_assert_refused(lab, "007", cases[i].message);
        scratch_write(&lab->scratch, cases[i].file, cases[i].original);
    }
    lab_write_protocol(lab, OWN_FILES ",\n\"blocks\": 2");
    lab_assert_refused(lab, "007", "start a new one with --session 2.\n  The protocol file ");

    lab_write_protocol(lab, OWN_FILES);
    lab_play(lab, "007", INT_MAX);
    assert_int_equal(lab_count(lab, lab->database, "trials"), 4);
    lab_destroy(lab);
}

TEST(an_added_key_is_quoted_and_not_the_comma_before_it) {
    Lab *lab = lab_create("\"trial\": {\"road\": \"straight\"},\n\"repetitions\": 2\n");
    lab_play(lab, "007", 1);
    lab_write_protocol(
        lab, "\"trial\": {\"road\": \"straight\"},\n\"repetitions\": 2,\n\"pause_s\": 2\n");
    lab_assert_refused(lab, "007", "line 4.\n    was: (nothing)\n    now: \"pause_s\": 2");
    lab_destroy(lab);
}

TEST(a_part_of_a_model_that_came_or_went_is_a_change) {
    Lab *lab = lab_with_own_files();
    lab_play(lab, "007", 1);
    unlink(scratch_path(&lab->scratch, "box.mtl"));
    os_folder_make(scratch_path(&lab->scratch, "textures"));
    scratch_write(&lab->scratch, "textures/box.mtl", "newmtl paint\nKd 0 0 1\n");
    lab_assert_refused(lab, "007", "file box.mtl is gone.");
    lab_assert_refused(lab, "007", "textures/box.mtl is new.");
    lab_destroy(lab);
}

TEST(comments_layout_and_encoding_are_no_change) {
    Lab *lab = lab_with_own_files();
    lab_play(lab, "007", 1);
    scratch_write(
        &lab->scratch, "road.json",
        "\uFEFF{\"plan\": [{\"straight_m\": 2e3},], // long enough\r\n\"bare\": true}\r\n");
    scratch_write(&lab->scratch, "box.mtl", "\r\nnewmtl paint \r\n  Kd 0.8 0.3 0\r\n\r\n");
    lab_write_protocol(lab, "/* Ask Sam. */ \"$schema\": \"plowlab.schema.json\",\n\n" OWN_FILES);
    lab_play(lab, "007", 1);
    assert_string_equal(lab_query(lab, lab->database, "SELECT trial, sitting FROM trials"),
                        "1|1\n2|2\n");
    lab_destroy(lab);
}

TEST(the_order_of_levels_and_the_wording_are_changes_that_no_comment_hides) {
    Lab *lab = lab_create("\"factors\": {\"speed_delta_mph\": [-5, 5]}");
    lab_play(lab, "007", 1);
    lab_write_protocol(lab, "// swapped\n\"factors\": {\"speed_delta_mph\": [5, -5]}");
    lab_assert_refused(lab, "007",
                       "at line 3.\n    was: \"factors\": {\"speed_delta_mph\": [-5, 5]}");
    lab_write_protocol(lab,
                       "\"factors\": {\"speed_delta_mph\": [-5, 5]},\n\"instructions\": \"Go\"");
    lab_assert_refused(lab, "007", "now: \"instructions\"");
    lab_destroy(lab);
}

TEST(a_session_without_a_trial_starts_again_under_a_changed_protocol) {
    Lab *lab = lab_create_with_trials(2);
    lab_play(lab, "007", 0);
    lab_write_protocol(lab, "\"trial\": {\"road\": \"straight\"}, \"repetitions\": 3");
    lab_play(lab, "007", INT_MAX);
    assert_string_equal(
        lab_query(lab, lab->database, "SELECT number, planned_trials FROM sessions"), "1|3\n");
    assert_int_equal(lab_count(lab, lab->database, "studies"), 1);
    lab_destroy(lab);
}

TEST(a_plan_that_another_version_drew_differently_is_not_resumed) {
    Lab *lab = lab_create_with_trials(4);
    lab_play(lab, "007", 1);
    lab_query(lab, lab->database,
              "UPDATE sessions SET plan_sha256 = 'other'; UPDATE sittings SET version = '0.9'");
    lab_assert_refused(lab, "007", "planned differently by plowlab 0.9");
    lab_destroy(lab);
}

int main(void) {
    disk_watch(NULL, NULL);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_session_resumes_with_its_stored_seed),
        cmocka_unit_test(resuming_names_the_file_and_the_line_that_changed),
        cmocka_unit_test(an_added_key_is_quoted_and_not_the_comma_before_it),
        cmocka_unit_test(a_part_of_a_model_that_came_or_went_is_a_change),
        cmocka_unit_test(comments_layout_and_encoding_are_no_change),
        cmocka_unit_test(the_order_of_levels_and_the_wording_are_changes_that_no_comment_hides),
        cmocka_unit_test(a_session_without_a_trial_starts_again_under_a_changed_protocol),
        cmocka_unit_test(a_plan_that_another_version_drew_differently_is_not_resumed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
