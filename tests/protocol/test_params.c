// The parameter table, and drawn values.
#include "base/memory.h"
#include "protocol/settings.h"
#include "support/check.h"

TEST(every_default_is_a_valid_value) {
    Arena arena = {0};
    for (size_t i = 0; i < param_count(); i++) {
        const ParamInfo *info = param_at(i);
        Setting setting;
        Error error = {0};
        assert_ok(setting_parse(&setting, &arena, info->name,
                                info->automatic ? "auto" : info->default_json, &error),
                  &error);
        assert_ptr_equal(setting.info, info);
    }
    arena_release(&arena);
}

TEST(every_number_takes_the_ends_of_its_range_and_nothing_beyond) {
    Arena arena = {0};
    for (size_t i = 0; i < param_count(); i++) {
        const ParamInfo *info = param_at(i);
        const double tried[] = {info->low, info->high, info->low - 1e-4, info->high + 1e-4};
        for (size_t j = 0; info->type == PARAM_NUMBER && j < COUNT_OF(tried); j++) {
            Params params = params_default();
            Error error = {0};
            bool accepted = params_set(&params, &arena, info->name,
                                       arena_printf(&arena, "%.17g", tried[j]), &error);
            assert_int_equal(accepted, j < 2);
            if (accepted) assert_near(param_number(&params, info), tried[j], 0);
            if (!accepted) assert_contains(error.message, info->name);
        }
    }
    arena_release(&arena);
}

TEST(the_words_of_each_choice_match_its_enum) {
    Arena arena = {0};
    Params params = params_default();
    Error error = {0};
    assert_ok(
        params_from_json(
            &params, &arena,
            "{\"polarity\": \"lighter\", \"contrast_at\": \"eye-held\", \"headlights\": \"low\","
            "\"flake_blending\": \"additive\", \"road_surface\": \"covered\", \"time_of_day\": "
            "\"dusk\"}",
            &error),
        &error);
    assert_true(params.polarity == POLARITY_LIGHTER && params.contrast_at == CONTRAST_AT_EYE_HELD);
    assert_true(params.headlights == HEADLIGHTS_LOW && params.flake_blending == BLENDING_ADDITIVE);
    assert_true(params.road_surface == SURFACE_COVERED && params.time_of_day.kind == TIME_DUSK);
    assert_true(params_set(&params, &arena, "headlights", "auto", &error) &&
                params.headlights == HEADLIGHTS_AUTO);
    assert_true(params_set(&params, &arena, "paint", "#FF8000", &error));
    assert_near(params_paint(&params).g, 0.21586, 1e-5); // sRGB 128
    arena_release(&arena);
}

TEST(stored_parameters_come_back_to_the_last_bit) {
    Random random = random_stream(1, "stored");
    for (int round = 0; round < 50; round++) {
        Arena arena = {0};
        Buffer json = {0};
        Params params = params_default(), back = params;
        for (size_t i = 0; i < param_count(); i++)
            if (param_at(i)->type == PARAM_NUMBER || param_at(i)->type == PARAM_HOUR)
                param_set_number(&params, param_at(i),
                                 random_between(&random, param_at(i)->low, param_at(i)->high));
        params.road = "Straße \"7\".csv";
        params.contrast = NAN;
        back.contrast = 1;
        params_to_json(&json, &params);
        Error error = {0};
        assert_ok(params_from_json(&back, &arena, json.bytes, &error), &error);
        for (size_t i = 0; i < param_count(); i++)
            if (!isnan(param_number(&params, param_at(i))))
                assert_near(param_number(&back, param_at(i)), param_number(&params, param_at(i)),
                            0);
        assert_string_equal(back.road, params.road);
        assert_true(isnan(back.contrast));
        buffer_release(&json);
        arena_release(&arena);
    }
}

// Kolmogorov's statistic at a few places. 0.012 is its 0.1% point for 30,000 draws.
static void assert_follows(Draw draw, double (*share_below)(double)) {
    enum { DRAWS = 30000, PLACES = 20 };
    Random random = random_stream(1, "draws");
    int below[PLACES] = {0};
    double step = (draw.high - draw.low) / PLACES;
    for (int i = 0; i < DRAWS; i++) {
        double value = draw_sample(&draw, &random);
        assert_true(value >= draw.low && value <= draw.high);
        for (int place = 0; place < PLACES; place++)
            below[place] += value < draw.low + place * step;
    }
    for (int place = 0; place < PLACES; place++)
        assert_near((double)below[place] / DRAWS, share_below(draw.low + place * step), 0.012);
}

static double uniform_45_to_55(double value) {
    return (value - 45) / 10;
}

static double exponential_from_1_with_mean_3_cut_at_5(double value) {
    return (1 - exp(-(value - 1) / 2)) / (1 - exp(-2));
}

TEST(draws_follow_their_distributions) {
    assert_follows((Draw){DRAW_UNIFORM, 45, 55, 50}, uniform_45_to_55);
    assert_follows((Draw){DRAW_EXPONENTIAL, 1, 5, 3}, exponential_from_1_with_mean_3_cut_at_5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_default_is_a_valid_value),
        cmocka_unit_test(every_number_takes_the_ends_of_its_range_and_nothing_beyond),
        cmocka_unit_test(the_words_of_each_choice_match_its_enum),
        cmocka_unit_test(stored_parameters_come_back_to_the_last_bit),
        cmocka_unit_test(draws_follow_their_distributions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
