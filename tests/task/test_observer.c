#include "base/maths.h"
#include "support/check.h"
#include "task/observer.h"

static const Vehicle TRUCK = {.body_width_m = 2.5};
static const Observer NOISELESS = {.gain = 400, .half_contrast = 0.2, .delay_s = 0.3};

static Stage stage_of(double speed_delta_mph, double contrast) {
    Stage stage = {.params = params_default(), .vehicle = &TRUCK};
    stage.params.speed_delta_mph = speed_delta_mph;
    stage.params.contrast = contrast;
    stage.params.contrast_at = CONTRAST_AT_EYE_HELD;
    stage.params.visibility_m = 10000;
    stage.params.gap_m = 50;
    stage.trajectory = trajectory_scripted(&stage.params, 0);
    return stage;
}

static ObserverResponse respond(const Observer *observer, double speed_delta_mph, double contrast) {
    Stage stage = stage_of(speed_delta_mph, contrast);
    Random random = random_stream(1, "test");
    return observer_respond(observer, &stage, 6, false, &random);
}

// Without noise, looming integrates to a change of angle: it fires once that is 1 / gain.
static double time_to_change_angle_s(double change_rad, double speed_delta_mph) {
    double gap_m = 1.25 / tan(atan(1.25 / 50) + change_rad / 2);
    return (gap_m - 50) / (speed_delta_mph * MPS_PER_MPH);
}

TEST(without_noise_it_answers_after_a_set_change_of_angle) {
    ObserverResponse approach = respond(&NOISELESS, -5, 0.2); // which halves the gain
    assert_int_equal(approach.direction, DIRECTION_APPROACH);
    assert_near(approach.time_s, 0.3 + time_to_change_angle_s(1 / 200.0, -5), 1e-4);
    ObserverResponse withdraw = respond(&NOISELESS, 10, 0.6);
    assert_int_equal(withdraw.direction, DIRECTION_WITHDRAW);
    assert_near(withdraw.time_s, 0.3 + time_to_change_angle_s(-1 / 300.0, 10), 1e-4);
}

TEST(it_sees_nothing_without_contrast_or_without_a_change) {
    assert_int_equal(respond(&NOISELESS, -10, 0).direction, DIRECTION_NONE);
    assert_int_equal(respond(&NOISELESS, 0, 1).direction, DIRECTION_NONE);
}

TEST(a_decision_whose_key_would_come_too_late_is_a_timeout) {
    Observer slow = NOISELESS;
    slow.delay_s = 5;
    assert_int_equal(respond(&slow, -5, 0.2).direction, DIRECTION_NONE);
}

TEST(lapses_put_that_share_of_answers_on_the_wrong_key) {
    Observer careless = NOISELESS;
    careless.lapse = 0.25;
    Stage stage = stage_of(-10, 1);
    Random random = random_stream(2, "test");
    int wrong = 0;
    for (int i = 0; i < 2000; i++)
        wrong +=
            observer_respond(&careless, &stage, 6, false, &random).direction == DIRECTION_WITHDRAW;
    assert_near(wrong, 500, 60); // three standard deviations
}

TEST(subjects_differ_by_the_stated_spread) {
    Observer typical = NOISELESS;
    typical.spread = 0.3;
    Random random = random_stream(3, "test");
    double squares = 0;
    for (int i = 0; i < 2000; i++)
        squares += pow(log(observer_draw(&typical, &random).gain / typical.gain), 2);
    assert_near(sqrt(squares / 2000), 0.3, 0.015);
}

TEST(a_parameter_is_set_by_name_and_a_bad_one_is_explained) {
    Observer observer = NOISELESS;
    Error error = {0};
    assert_ok(observer_set(&observer, "Delay_s=0,25", &error), &error);
    assert_near(observer.delay_s, 0.25, 0);
    assert_false(observer_set(&observer, "lapse=2", &error));
    assert_contains(error.message, "lapse must be from 0 to 0.5");
    assert_false(observer_set(&observer, "gian=2", &error));
    assert_contains(error.message, "half_contrast");
    assert_false(observer_set(&observer, "gain", &error));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(without_noise_it_answers_after_a_set_change_of_angle),
        cmocka_unit_test(it_sees_nothing_without_contrast_or_without_a_change),
        cmocka_unit_test(a_decision_whose_key_would_come_too_late_is_a_timeout),
        cmocka_unit_test(lapses_put_that_share_of_answers_on_the_wrong_key),
        cmocka_unit_test(subjects_differ_by_the_stated_spread),
        cmocka_unit_test(a_parameter_is_set_by_name_and_a_bad_one_is_explained),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
