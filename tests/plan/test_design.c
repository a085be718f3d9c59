// Designs that are refused before anyone sits down, and their nearest neighbours that are not.
#include "base/memory.h"
#include "support/check.h"
#include "support/study_text.h"

// `message` is NULL for a design that must be accepted. The members start on line 2.
static void assert_verdict(const char *members, const char *message) {
    Buffer text = {0};
    buffer_printf(&text, "\n%s", members);
    StudyText study = study_text_read(text.bytes);
    Design *design = design_create(study.protocol, study.assets, &study.error);
    if (!message) assert_ok(design, &study.error);
    if (message && design) fail_msg("%s was accepted", members);
    if (message) assert_contains(study.error.message, "study.json:2: ");
    if (message) assert_contains(study.error.message, message);
    design_destroy(design);
    study_text_close(&study);
    buffer_release(&text);
}

// 10 mph is 4.4704 m/s, so 6 s close 26.82 m. The bonnet takes 2 m more.
TEST(a_collision_is_refused_at_the_worst_draw_and_the_advice_works) {
    assert_verdict("'trial': {'gap_m': 30, 'speed_delta_mph': -25}",
                   "slowing by 25 mph closes the 30 m gap in 2.7 s, before the 6 s timeout.\nRaise "
                   "gap_m to 70 or more, lower timeout_s to 2.5 or less");
    assert_verdict("'trial': {'gap_m': 30, 'speed_delta_kmh': -36}",
                   "36 km/h closes the 30 m gap in 3.0 s");
    assert_verdict("'trial': {'gap_m': 70, 'speed_delta_mph': -25}", NULL);
    assert_verdict("'trial': {'gap_m': 30, 'speed_delta_mph': -25, 'timeout_s': 2.5}", NULL);
    assert_verdict("'trial': {'gap_m': 28.9, 'speed_delta_mph': -10}", NULL);
    assert_verdict("'trial': {'gap_m': 28.8, 'speed_delta_mph': -10}", "to the car's bonnet");
    assert_verdict("'trial': {'gap_m': {'uniform': [20, 90]}, 'speed_delta_mph': -10}", "20 m gap");
    assert_verdict("'trial': {'speed_delta_mph': {'uniform': [-20, 20]}}", "by 20 mph");
    assert_verdict("'trial': {'timeout_s': {'exponential': [1, 2, 20]}}", "20 s timeout");
    assert_verdict("'factors': {'speed_delta_mph': [5, -5, -20]}",
                   "The condition is speed_delta_mph=-20");
    assert_verdict("'adaptive': {'parameter': 'speed_delta_mph', 'range': [1, 30], 'start': 2}",
                   "by 30 mph");
}

TEST(a_ramp_postpones_the_collision_by_half_its_length) {
    assert_verdict("'trial': {'gap_m': 20, 'speed_delta_mph': -10, 'ramp_s': 4}", NULL);
    assert_verdict("'trial': {'gap_m': 20, 'speed_delta_mph': -10, 'ramp_s': {'uniform': [2, 4]}}",
                   "in 5.5 s");
}

TEST(impossible_speeds_times_and_contrasts_are_refused) {
    assert_verdict("'trial': {'plow_speed_mph': {'uniform': [5, 50]}}", "without reversing");
    assert_verdict("'trial': {'timeout_s': 0.5}, 'min_rt_s': 0.5", "every response would be early");
    // Air of 100 m visibility leaves 20^-0.55 = 0.1925 at 55 m.
    assert_verdict("'trial': {'contrast': 0.2, 'contrast_at': 'eye', 'visibility_m': 100}",
                   "0 to 0.192");
    assert_verdict("'trial': {'contrast': 0.192, 'contrast_at': 'eye', 'visibility_m': 100}", NULL);
}

TEST(running_out_of_road_is_refused) {
    assert_verdict("'trial': {'start_m': 9000}", NULL);
    assert_verdict("'trial': {'start_m': {'uniform': [0, 9950]}}", "start_m");
    assert_verdict("'trial': {'plow_speed_mph': 100, 'speed_delta_mph': 5, 'foreperiod_s': 120, "
                   "'timeout_s': 120}",
                   "highway-10km");
}

TEST(a_missing_file_names_the_line_that_asks_for_it) {
    static const char *const PARAMETERS[] = {"road", "vehicle", "lights", "terrain", "wind_field"};
    Arena arena = {0};
    for (size_t i = 0; i < COUNT_OF(PARAMETERS); i++)
        assert_verdict(arena_printf(&arena,
                                    "'factors': {'a': {'b': {}, 'c': {'%s': 'absent.json'}}}",
                                    PARAMETERS[i]),
                       "\"absent.json\" is not bundled");
    arena_release(&arena);
}

TEST(trials_that_cannot_be_counted_or_ordered_are_refused) {
    assert_verdict("'repetitions': 3, 'blocks': 4", "would leave some of them empty");
    assert_verdict("'repetitions': 4, 'blocks': 4", NULL);
    assert_verdict(
        "'factors': {'speed_delta_mph': [-5, 3, 4, 5]}, 'blocks': 2, 'max_same_answer': 1",
        "a block of 0 approach, 2 withdrawal");
    assert_verdict("'factors': {'gap_m': [50, 60]}, 'repetitions': 50001",
                   "100002 trials, past the limit");
    assert_verdict("'factors': {'gap_m': [50, 60]}, 'repetitions': 100000, 'between': 'gap_m'",
                   NULL);
    assert_verdict(
        "'factors': {'speed_delta_mph': [-5, -4, -3, 5]}, 'repetitions': 2, 'max_same_answer': 2",
        NULL);
    assert_verdict(
        "'factors': {'speed_delta_mph': [-5, -4, -3, 5]}, 'repetitions': 3, 'max_same_answer': 2",
        "9 approach, 3 withdrawal and 0 catch");
    assert_verdict("'trial': {'speed_delta_mph': {'uniform': [-5, 5]}}, 'max_same_answer': 3",
                   "leaves the right answer to chance");
    assert_verdict(
        "'trial': {'speed_delta_mph': 0}, 'adaptive': {'parameter': 'contrast', 'range': [0.1, 1]}",
        "every trial is a catch trial");
}

// At 2 m/s^2, 6 s close 36 m. 10 mph is 4.4704 m/s.
TEST(every_kind_of_motion_is_proved_at_its_worst_draw) {
    assert_verdict("'trial': {'gap_m': 38.1, 'accel_mps2': -2}", NULL);
    assert_verdict("'trial': {'gap_m': 25, 'accel_mps2': {'uniform': [-2, -1]}}",
                   "closes the 25 m gap in 5.0 s");
    assert_verdict("'trial': {'gap_m': 20, 'speed_delta_mph': 0, 'own_speed_mph': 55}",
                   "a subject 10 mph faster closes the 20 m gap in 4.5 s");
    assert_verdict("'trial': {'gap_m': 20, 'speed_delta_mph': 0, 'own_speed_mph': 45, "
                   "'plow_speed_mph': {'uniform': [35, 45]}}",
                   "in 4.5 s");
    assert_verdict("'trial': {'gap_m': 10, 'speed_delta_mph': 0, 'foreperiod_s': 2, "
                   "'own_speed_mph': {'uniform': [35, 45]}}",
                   "start inside the plow");
    // A wave of 10 mph at 0.1 Hz gains 2 * 4.4704 / (2 pi 0.1) = 14.2 m in half a cycle.
    assert_verdict(
        "'trial': {'gap_m': 16, 'speed_delta_mph': 0, 'speed_waves': [{'hz': 0.1, 'mph': 10}]}",
        "14.2 m nearer");
    assert_verdict("'trial': {'plow_speed_mph': 9, 'speed_delta_mph': 0, 'speed_waves': [{'hz': "
                   "0.1, 'mph': 10}]}",
                   "could reverse");
    assert_verdict("'trial': {'accel_mps2': -1, 'speed_delta_kmh': -5}",
                   "accel_mps2 and speed_delta_kmh both");
    assert_verdict("'trial': {'accel_mps2': -1, 'ramp_s': 1}", "accel_mps2 and ramp_s both");
    assert_verdict(
        "'trial': {'vehicle': 'none', 'gap_m': 5, 'own_speed_mph': 90, 'road': 'straight'}", NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_collision_is_refused_at_the_worst_draw_and_the_advice_works),
        cmocka_unit_test(a_ramp_postpones_the_collision_by_half_its_length),
        cmocka_unit_test(impossible_speeds_times_and_contrasts_are_refused),
        cmocka_unit_test(running_out_of_road_is_refused),
        cmocka_unit_test(a_missing_file_names_the_line_that_asks_for_it),
        cmocka_unit_test(trials_that_cannot_be_counted_or_ordered_are_refused),
        cmocka_unit_test(every_kind_of_motion_is_proved_at_its_worst_draw),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
