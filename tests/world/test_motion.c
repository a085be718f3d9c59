// Scripted motion against kinematics, and the bounds that the design's proof leans on.
#include "base/maths.h"
#include "base/random.h"
#include "support/check.h"
#include "world/motion/trajectory.h"

static const char WAVES[] = "[{\"hz\":0.05,\"mph\":5},{\"hz\":0.2,\"mph\":2}]";

// Both at 20 m/s, 50 m apart.
static Params following(void) {
    Params params = params_default();
    params.plow_speed_mph = 20 / 0.44704;
    params.speed_delta_mph = 0;
    params.gap_m = 50;
    params.foreperiod_s = 2;
    return params;
}

static TrajectoryPoint point_at(Params params, double time_s) {
    Trajectory trajectory = trajectory_scripted(&params, 1);
    return trajectory_at(&trajectory, time_s);
}

static double contact_s(Params params) {
    MotionScript script = script_of(&params, 1);
    return script_time_at_gap_s(&script, 0);
}

TEST(a_braking_plow_stops_in_v_squared_over_2a_and_stays_on_the_brake) {
    Params params = following();
    params.accel_mps2 = -4;
    assert_near(point_at(params, -1).gap_m, 50, 1e-9);
    assert_near(point_at(params, 3).gap_m, 50 - 0.5 * 4 * 9, 1e-9);
    assert_near(point_at(params, 3).plow_mps, 8, 1e-9);
    assert_near(point_at(params, 9).plow_mps, 0, 0);
    assert_near(point_at(params, 9).plow_m, 2 * 20 + 400.0 / 8, 1e-9);
    Trajectory trajectory = trajectory_scripted(&params, 1);
    assert_false(trajectory_is_braking(&trajectory, -0.01));
    assert_true(trajectory_is_braking(&trajectory, 9));
    params.accel_mps2 = 1;
    assert_near(point_at(params, 4).gap_m, 58, 1e-9);
}

TEST(a_faster_subject_closes_from_the_first_frame_and_has_gap_m_at_the_onset) {
    Params params = following();
    params.own_speed_mph = 25 / 0.44704;
    assert_near(point_at(params, -2).gap_m, 60, 1e-9);
    assert_near(point_at(params, 0).gap_m, 50, 1e-9);
    assert_near(point_at(params, 0).own_m, 50, 1e-9);
}

TEST(the_time_of_contact_is_the_root_of_the_gap) {
    Params params = following();
    assert_true(isinf(contact_s(params)));
    params.own_speed_mph = 25 / 0.44704;
    assert_near(contact_s(params), 10, 1e-9);
    params.accel_mps2 = -1; // 50 - 5 t - t^2 / 2 = 0
    assert_near(contact_s(params), -5 + sqrt(125), 1e-9);
    params.accel_mps2 = -10; // it stands 70 m on
    assert_near(contact_s(params), 70.0 / 25, 1e-9);
    params.accel_mps2 = 1; // it gets away, 12.5 m nearer at the most
    assert_true(isinf(contact_s(params)));
    assert_near(script_bounds(&params).nearest_m, 37.5, 1e-9);
}

TEST(waves_have_their_sizes_and_begin_without_a_jump) {
    Params params = following();
    params.speed_waves = WAVES;
    double phases[2];
    for (uint32_t seed = 0; seed < 2; seed++) {
        Trajectory trajectory = trajectory_scripted(&params, seed);
        assert_near(trajectory_at(&trajectory, 0).plow_mps, 20, 1e-9);
        double in_step = 0, across = 0, gap_m = 50;
        for (int i = 0; i < 2000; i++) { // one cycle of the slower wave, and four of the quicker
            double time_s = (i + 0.5) / 100,
                   change_mps = trajectory_at(&trajectory, time_s).plow_mps - 20;
            in_step += change_mps * sin(2 * M_PI * 0.2 * time_s) / 1000;
            across += change_mps * cos(2 * M_PI * 0.2 * time_s) / 1000;
            gap_m += change_mps / 100;
            assert_near(trajectory_at(&trajectory, time_s + 0.005).gap_m, gap_m, 1e-4);
        }
        assert_near(hypot(in_step, across), 2 * 0.44704, 1e-9);
        phases[seed] = atan2(across, in_step);
    }
    assert_true(fabs(phases[0] - phases[1]) > 0.01);
}

TEST(no_trial_leaves_its_bounds) {
    Random random = random_stream(1, "test");
    for (uint32_t seed = 0; seed < 200; seed++) {
        Params params = following();
        params.own_speed_mph = random_between(&random, 30, 60);
        params.timeout_s = random_between(&random, 1, 20);
        if (seed % 2) params.accel_mps2 = random_between(&random, -3, 3);
        params.speed_delta_mph = seed % 2 ? 0 : random_between(&random, -20, 20);
        params.ramp_s = seed % 4 ? 0 : random_between(&random, 0, 10);
        if (seed % 3 == 0) params.speed_waves = WAVES;
        MotionBounds bounds = script_bounds(&params);
        Trajectory trajectory = trajectory_scripted(&params, seed);
        double nearest_m = INFINITY;
        for (int i = 0; i <= 500; i++) {
            TrajectoryPoint at = trajectory_at(&trajectory, lerp(-2, params.timeout_s, i / 500.0));
            nearest_m = fmin(nearest_m, at.gap_m);
            assert_true(at.gap_m <= bounds.farthest_m + 1e-9);
            assert_true(at.plow_mps <= bounds.fastest_mph * 0.44704 + 1e-9);
            assert_true(at.plow_mps >= bounds.slowest_plow_mph * 0.44704 - 1e-9);
        }
        assert_true(nearest_m >= bounds.nearest_m - 1e-9);
        if (seed % 3) assert_near(nearest_m, bounds.nearest_m, 0.4);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_braking_plow_stops_in_v_squared_over_2a_and_stays_on_the_brake),
        cmocka_unit_test(a_faster_subject_closes_from_the_first_frame_and_has_gap_m_at_the_onset),
        cmocka_unit_test(the_time_of_contact_is_the_root_of_the_gap),
        cmocka_unit_test(waves_have_their_sizes_and_begin_without_a_jump),
        cmocka_unit_test(no_trial_leaves_its_bounds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
