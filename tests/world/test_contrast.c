#include "support/check.h"
#include "world/vehicle/contrast.h"

// At 50 m this air lets 5% through. In 5 s the gap changes by 11.176 m for each 5 mph.
static Params foggy(double contrast, int at, double delta_mph) {
    Params params = params_default();
    params.contrast = contrast;
    params.contrast_at = at;
    params.gap_m = params.visibility_m = 50;
    params.speed_delta_mph = delta_mph;
    params.timeout_s = 5;
    params.exposure = 0.5;
    return params;
}

static double seen_at(Params params, double time_s) {
    Stage stage = {.params = params, .trajectory = trajectory_scripted(&params, 0)};
    return contrast_at_eye(&stage, time_s);
}

static void assert_refused(Params params, const char *part) {
    Error error = {0};
    assert_false(contrast_check(&params, &error));
    assert_int_equal(error.kind, ERROR_INPUT);
    assert_contains(error.message, part);
}

static void assert_accepted(Params params) {
    Error error = {0};
    assert_ok(contrast_check(&params, &error), &error);
}

TEST(the_eye_gets_what_the_air_and_the_plume_leave) {
    Params params = foggy(0.8, CONTRAST_AT_PLOW, -5);
    assert_near(seen_at(params, 0), -0.04, 1e-12);
    assert_near(seen_at(params, 5), -0.8 * pow(0.05, 38.824 / 50), 1e-12);
    params.plume = 0.25;
    params.polarity = POLARITY_LIGHTER;
    assert_near(seen_at(params, 0), 0.03, 1e-12);
}

TEST(a_contrast_at_the_eye_is_made_up_for_at_the_plow) {
    Params params = foggy(0.02, CONTRAST_AT_EYE, -5);
    params.plume = 0.5;
    assert_near(seen_at(params, 5), -0.8 * 0.5 * pow(0.05, 38.824 / 50), 1e-12);
    params.contrast_at = CONTRAST_AT_EYE_HELD;
    assert_near(seen_at(params, 5), -0.02, 1e-12);
}

TEST(more_than_a_black_plow_can_give_is_refused_with_the_range) {
    assert_accepted(foggy(0.05, CONTRAST_AT_EYE, 5));
    assert_refused(foggy(0.051, CONTRAST_AT_EYE, 5), "the possible range is 0 to 0.05.");
    // Held while it withdraws to 61.176 m, where 2.56% comes through.
    assert_refused(foggy(0.05, CONTRAST_AT_EYE_HELD, 5),
                   "from 61.2 m at visibility_m 50: the possible range is 0 to 0.025.");
    assert_accepted(foggy(0.025, CONTRAST_AT_EYE_HELD, 5));
}

TEST(more_than_the_display_can_show_is_refused_with_the_range) {
    Params params = foggy(0.8, CONTRAST_AT_PLOW, -5);
    params.polarity = POLARITY_LIGHTER;
    params.visibility_m = 100000;
    assert_accepted(params);
    params.contrast = 0.81;
    assert_refused(params, "at exposure 0.5: the possible range is 0 to 0.8.");
    params.exposure = 0.45;
    assert_accepted(params);
}

TEST(only_a_paint_that_the_gamut_cannot_hold_loses_saturation) {
    RearView view = {.painted = {0.5, 0.5, 0.5}, .unpainted = {0.1, 0.1, 0.1}, .brightest = 1.5};
    Params params = foggy(0, CONTRAST_AT_PLOW, 0);
    params.visibility_m = 10000;
    params.paint = "#0000ff";
    assert_true(contrast_desaturates(&view, &params));
    params.contrast = 0.95;
    assert_false(contrast_desaturates(&view, &params));
    params.contrast = 0;
    params.paint = "grey";
    assert_false(contrast_desaturates(&view, &params));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_eye_gets_what_the_air_and_the_plume_leave),
        cmocka_unit_test(a_contrast_at_the_eye_is_made_up_for_at_the_plow),
        cmocka_unit_test(more_than_a_black_plow_can_give_is_refused_with_the_range),
        cmocka_unit_test(more_than_the_display_can_show_is_refused_with_the_range),
        cmocka_unit_test(only_a_paint_that_the_gamut_cannot_hold_loses_saturation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
