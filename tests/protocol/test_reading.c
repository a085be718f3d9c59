// What a protocol's keys become.
#include "protocol/adaptive.h"
#include "protocol/lights.h"
#include "protocol/recipe.h"
#include "support/check.h"
#include "support/study_text.h"

static Recipe recipe_of(const Protocol *protocol, size_t cell) {
    uint32_t levels[LIMIT_FACTORS];
    protocol_cell_levels(protocol, cell, levels);
    Recipe recipe;
    recipe_init(&recipe, protocol, levels);
    return recipe;
}

static Params typical_of(const Protocol *protocol, size_t cell) {
    Recipe recipe = recipe_of(protocol, cell);
    return recipe_typical(&recipe);
}

TEST(an_empty_protocol_has_the_documented_defaults) {
    StudyText study = study_text_read("");
    const Protocol *it = study.protocol;
    assert_string_equal(it->name, "study");
    assert_true(it->repetitions == 1 && it->blocks == 1 && it->practice == 0);
    assert_true(it->pause_s == 1 && it->min_rt_s == 0.1 && it->flakes == 100000);
    assert_true(it->max_same_answer == 0 && it->max_dropped_frames == -1 && it->max_repeats == 3);
    assert_false(it->counterbalance_keys || it->flash_risk_acknowledged || it->adaptive);
    assert_string_equal(it->controls[0].name, "a");
    assert_string_equal(it->controls[1].name, "w");
    Recipe recipe = recipe_of(it, 0);
    Params low = recipe_closest(&recipe), high = recipe_farthest(&recipe);
    assert_true(low.plow_speed_mph == 45 && low.speed_delta_mph == -7.5 && low.ramp_s == 0);
    assert_true(low.gap_m == 45 && high.gap_m == 55 && high.foreperiod_s == 3.5);
    assert_true(low.timeout_s == 6 && low.eye_height_m == 1.2 && low.plume == 0);
    assert_true(isnan(low.contrast) && isnan(low.visibility_m) && isnan(low.start_m));
    assert_string_equal(low.road, "highway-10km");
    assert_string_equal(low.lights, "standard");
    assert_string_equal(low.paint, "orange");
    study_text_close(&study);
}

TEST(each_top_level_number_reaches_its_own_field) {
    StudyText study = study_text_read(
        "'name': ' a b ', 'title': 'T', 'repetitions': 7, 'blocks': '2', 'max_same_answer': 9,"
        "'practice': 5, 'practice_accuracy': '0,8', 'max_practice_rounds': 4, 'pause_s': 0.25,"
        "'min_rt_s': 0.15, 'max_repeats': 6, 'max_dropped_frames': 8, 'flakes': 1e3,"
        "'counterbalance_keys': true, 'flash_risk_acknowledged': 'yes'");
    const Protocol *it = study.protocol;
    assert_string_equal(it->name, "a b");
    assert_string_equal(it->title, "T");
    assert_true(it->repetitions == 7 && it->blocks == 2 && it->max_same_answer == 9);
    assert_true(it->practice == 5 && it->practice_accuracy == 0.8 && it->max_practice_rounds == 4);
    assert_true(it->pause_s == 0.25 && it->min_rt_s == 0.15 && it->max_repeats == 6);
    assert_true(it->max_dropped_frames == 8 && it->flakes == 1000);
    assert_true(it->counterbalance_keys && it->flash_risk_acknowledged);
    study_text_close(&study);
}

TEST(levels_lie_over_trial_and_set_lies_over_levels) {
    StudyText study = study_text_read(
        "'trial': {'plume': 0.1, 'snow_mm_h': 1}, 'factors': {'speed_delta_mph': [-5, 5],"
        "'Weather': {'mild': {}, 'heavy': {'snow_mm_h': 4}, 'wet': {'rain_mm_h': 2}}}");
    assert_int_equal(protocol_cell_count(study.protocol), 6);
    Params mild = typical_of(study.protocol, 0), heavy = typical_of(study.protocol, 4);
    assert_true(mild.speed_delta_mph == -5 && mild.snow_mm_h == 1 && mild.rain_mm_h == 0);
    assert_true(heavy.speed_delta_mph == 5 && heavy.snow_mm_h == 4 && heavy.plume == 0.1);
    assert_string_equal(study.protocol->factors[1].name, "Weather");
    assert_ok(protocol_override(study.protocol, "Snow_mm_h = 2,5", &study.error), &study.error);
    assert_near(typical_of(study.protocol, 4).snow_mm_h, 2.5, 0);
    assert_false(protocol_override(study.protocol, "snow_mm_h", &study.error));
    assert_contains(study.error.message, "NAME=VALUE");
    study_text_close(&study);
}

TEST(other_units_are_converted_and_levels_keep_their_own) {
    StudyText study =
        study_text_read("'trial': {'plow_speed_kmh': 80.4672, 'visibility_fraction': 0.2},"
                        "'factors': {'speed_delta_kmh': [-16.09344, {'uniform': [8, 9]}]}");
    Params params = typical_of(study.protocol, 0);
    assert_near(params.plow_speed_mph, 50, 1e-12);
    assert_near(params.speed_delta_mph, -10, 1e-12);
    assert_near(params.visibility_m, 120, 1e-12);
    assert_string_equal(protocol_level_label(study.protocol, 0, 0), "-16.09344");
    assert_string_equal(protocol_level_label(study.protocol, 0, 1), "8 to 9");
    study_text_close(&study);
}

TEST(the_closest_case_is_the_darkest_hour) {
    StudyText study = study_text_read(
        "'factors': {'time_of_day': [{'uniform': [12, 22]}, {'uniform': [3, 14]}]}");
    Recipe evening = recipe_of(study.protocol, 0), morning = recipe_of(study.protocol, 1);
    assert_near(recipe_closest(&evening).time_of_day.hour, 22, 0);
    assert_near(recipe_closest(&morning).time_of_day.hour, 3, 0);
    study_text_close(&study);
}

TEST(keys_buttons_and_the_two_ends_of_a_wheel_answer) {
    StudyText keys = study_text_read("'keys': {'approach': 'Ä', 'withdraw': {'button': 3}}");
    assert_string_equal(keys.protocol->controls[0].name, "ä");
    assert_true(keys.protocol->controls[1].kind == CONTROL_BUTTON &&
                keys.protocol->controls[1].index == 3);
    study_text_close(&keys);
    StudyText wheel = study_text_read(
        "'keys': {'approach': {'axis': 0, 'threshold': -0.3}, 'withdraw': {'axis': 0}}");
    assert_true(wheel.protocol->controls[0].threshold == -0.3 &&
                wheel.protocol->controls[1].threshold == 0.5);
    study_text_close(&wheel);
}

TEST(subjects_read_the_researchers_words_and_are_told_of_catch_trials) {
    StudyText own = study_text_read(
        "'instructions': ['Un {Approach}', 'Deux'], 'phrases': {'thanks': 'Merci'}");
    assert_string_equal(own.protocol->phrases[PHRASE_INSTRUCTIONS], "Un {approach}\n\nDeux");
    assert_string_equal(own.protocol->phrases[PHRASE_THANKS], "Merci");
    assert_string_equal(own.protocol->phrases[PHRASE_WRONG], "Wrong");
    study_text_close(&own);
    StudyText with = study_text_read("'factors': {'speed_delta_mph': [-5, 0, 5]}");
    StudyText without = study_text_read("'factors': {'speed_delta_mph': [-5, 5]}");
    assert_contains(with.protocol->phrases[PHRASE_INSTRUCTIONS], "press nothing");
    assert_null(strstr(without.protocol->phrases[PHRASE_INSTRUCTIONS], "press nothing"));
    study_text_close(&with);
    study_text_close(&without);
}

TEST(ethics_and_the_reference_are_kept) {
    StudyText study =
        study_text_read("'factors': {'gap_m': [40, 50.5], 'air': {'Clear': {}, 'fog': {}}},"
                        "'reference': {'gap_m': '50,5', 'AIR': 'clear'},"
                        "'ethics': {'approval': 1234, 'consent_text': 'Agree?', 'consent_version': "
                        "'1.10', 'questions':"
                        "[{'id': 'Age', 'text': 'Age?', 'range': [18, 99]}, {'id': 'b', 'text': "
                        "'B', 'choices': ['y', 2]}]}");
    const Ethics *ethics = &study.protocol->ethics;
    assert_string_equal(study.protocol->reference[0], "50.5");
    assert_string_equal(study.protocol->reference[1], "Clear");
    assert_string_equal(ethics->approval, "1234");
    assert_string_equal(ethics->consent_version, "1.10");
    assert_string_equal(ethics->questions[0].id, "age");
    assert_true(ethics->questions[0].low == 18 && ethics->questions[0].high == 99);
    assert_string_equal(ethics->questions[1].choices[1], "2");
    study_text_close(&study);
}

TEST(an_adaptive_range_and_its_steps_follow_the_unit_named) {
    StudyText study =
        study_text_read("'adaptive': {'parameter': 'visibility_fraction', 'method': 'staircase',"
                        "'scale': 'linear', 'range': [0.1, 1], 'steps': [0.2, 0.05], 'down': 2}");
    const Adaptive *it = study.protocol->adaptive;
    assert_true(it->low == 60 && it->high == 600 && it->start == 600 && !it->log_scale);
    assert_true(it->step_count == 2 && it->steps[0] == 120 && it->steps[1] == 30);
    assert_true(it->down == 2 && it->up == 1 && it->trials == 40);
    study_text_close(&study);
    study = study_text_read("'adaptive': {'parameter': 'gap_m', 'range': [40, 200]}");
    it = study.protocol->adaptive;
    assert_true(it->lower_is_easier && it->start == 40 && it->log_scale &&
                it->method == ADAPTIVE_QUEST_PLUS);
    study_text_close(&study);
}

TEST(lamps_get_their_place_rhythm_and_beam) {
    StudyText study =
        study_text_read("'trial': {'lights': {'lamps': ["
                        "{'at': [-0.9, 3], 'size_m': [0.3, 0.1], 'candela': 300, 'flash': {'hz': "
                        "2, 'duty': 0.2, 'low': 0.1, 'phase': 0.5}},"
                        "{'AT': ['0,9', 1], 'color': 'Red ', 'candela': 150, 'when': 'braking', "
                        "'beam_deg': 20, 'aim_up_deg': -5},"
                        "{'at': [0, 3], 'candela': 1, 'flash': {'pattern_ms': [50, 100, 50, 800]}},"
                        "{'at': [0, 3], 'candela': 1, 'rotate_hz': 1.5}]}}");
    Lights lights;
    assert_ok(lights_load(study.files, typical_of(study.protocol, 0).lights, &lights, &study.error),
              &study.error);
    const Lamp *lamp = lights.lamps;
    assert_int_equal(lights.count, 4);
    assert_true(lamp->right_m == -0.9 && lamp->up_m == 3 && lamp->width_m == 0.3 &&
                lamp->height_m == 0.1);
    assert_true(lamp->flash.period_s == 0.5 && lamp->flash.steps_s[0] == 0.1 &&
                lamp->flash.steps_s[1] == 0.4);
    assert_true(lamp->flash.low == 0.1 && lamp->flash.phase == 0.5 && lamp->candela == 300);
    assert_near(lamp->color.g / lamp->color.r, 0.17, 1e-9);
    assert_near(lamp[1].color.r, 1 / 0.2126, 0.01); // red at a luminance of 1
    assert_true(lamp[1].right_m == 0.9 && lamp[1].only_when_braking &&
                lamp[1].flash.shape == FLASH_STEADY);
    assert_true(lamp[1].source == SOURCE_SPOT && lamp[1].beam_deg == 20 &&
                lamp[1].aim_up_deg == -5);
    assert_true(lamp[2].flash.period_s == 1 && lamp[2].flash.step_count == 4 &&
                lamp[2].flash.steps_s[3] == 0.8);
    assert_true(lamp[3].source == SOURCE_BEACON && lamp[3].rotate_hz == 1.5);
    study_text_close(&study);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_empty_protocol_has_the_documented_defaults),
        cmocka_unit_test(each_top_level_number_reaches_its_own_field),
        cmocka_unit_test(levels_lie_over_trial_and_set_lies_over_levels),
        cmocka_unit_test(other_units_are_converted_and_levels_keep_their_own),
        cmocka_unit_test(the_closest_case_is_the_darkest_hour),
        cmocka_unit_test(keys_buttons_and_the_two_ends_of_a_wheel_answer),
        cmocka_unit_test(subjects_read_the_researchers_words_and_are_told_of_catch_trials),
        cmocka_unit_test(ethics_and_the_reference_are_kept),
        cmocka_unit_test(an_adaptive_range_and_its_steps_follow_the_unit_named),
        cmocka_unit_test(lamps_get_their_place_rhythm_and_beam),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
