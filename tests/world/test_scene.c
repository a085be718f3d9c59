#include "assets/assets.h"
#include "support/check.h"
#include "world/scene.h"
#include "world/weather/air.h"

typedef struct {
    FileSet *files;
    Assets *assets;
    Stage stage;
} Staged;

static Staged stage(Params params) {
    Staged staged = {.files = file_set_create()};
    staged.assets = assets_create(staged.files);
    Error error = {0};
    assert_ok(stage_init(&staged.stage, staged.assets, &params, 1, &error), &error);
    return staged;
}

static void unstage(Staged *staged) {
    assets_destroy(staged->assets);
    file_set_destroy(staged->files);
}

// 10 mph is 4.4704 m/s.
static Params slowing_by_10_mph_from_50_m(void) {
    Params params = params_default();
    params.gap_m = 50;
    params.speed_delta_mph = -10;
    return params;
}

TEST(a_plow_that_laps_the_subject_is_not_drawn) {
    Params params = params_default();
    params.road = "ring-10km";
    params.driven = true;
    params.own_speed_mph = params.speed_delta_mph = params.start_m = 0;
    params.plow_speed_mph = 20 / 0.44704;
    params.foreperiod_s = 1;
    Staged staged = stage(params);
    Scene scene;
    scene_at(&staged.stage, 10, 0, &scene);
    assert_false(scene.vehicle_hidden);
    scene_at(&staged.stage, road_length_m(staged.stage.road) / 20, 0, &scene);
    assert_true(vec3_length(vec3_sub(scene.vehicle.at, scene.eye.at)) < 70);
    assert_true(scene.vehicle_hidden);
    unstage(&staged);
}

TEST(contrast_falls_to_five_percent_at_the_stated_visibility) {
    assert_near(air_transmittance(120, 120), 0.05, 1e-12);
}

TEST(snowfall_leaves_the_published_visibilities) {
    assert_near(air_visibility_m(1, 0), 783, 1);
    assert_near(air_visibility_m(2.5, 0), 384, 1);
    assert_near(air_visibility_m(5, 0), 224, 1);
    assert_near(air_visibility_m(0, 0), 10000, 1e-6);
}

TEST(rain_removes_twice_the_cross_section_of_its_drops) {
    double sum_mm2_per_m3 = 0, step_mm = 0.001;
    for (int i = 0; i < 20000; i++) {
        double d = (i + 0.5) * step_mm;
        sum_mm2_per_m3 += 8000 * exp(-4.1 * pow(10, -0.21) * d) * 2 * M_PI * d * d / 4 * step_mm;
    }
    assert_near(air_rain_extinction_per_m(10), sum_mm2_per_m3 * 1e-6, 1e-8);
}

static TrajectoryPoint point_at(Params params, double time_s) {
    Trajectory trajectory = trajectory_scripted(&params, 0);
    return trajectory_at(&trajectory, time_s);
}

TEST(a_ramp_closes_the_gap_as_constant_acceleration_does) {
    Params params = slowing_by_10_mph_from_50_m();
    assert_near(point_at(params, -1).gap_m, 50, 0);
    assert_near(point_at(params, 2).gap_m, 50 - 2 * 4.4704, 1e-9);
    params.ramp_s = 2;
    assert_near(point_at(params, -1).gap_m, 50, 0);
    assert_near(point_at(params, 1).gap_m, 50 - 0.5 * 2.2352, 1e-9);
    assert_near(point_at(params, 3).gap_m, 50 - 0.5 * 2.2352 * 4 - 4.4704, 1e-9);
}

TEST(looming_is_the_rate_at_which_the_angle_grows) {
    Params params = slowing_by_10_mph_from_50_m();
    double before = 2 * atan(1.25 / (50 - 4.4704 * 0.999)),
           after = 2 * atan(1.25 / (50 - 4.4704 * 1.001));
    TrajectoryPoint point = point_at(params, 1);
    assert_near(trajectory_looming_rad_s(&point, 2.5), (after - before) / 0.002, 1e-8);
}

TEST(on_the_straight_the_rear_face_is_the_gap_ahead_of_a_level_eye) {
    Params params = slowing_by_10_mph_from_50_m();
    params.road = "straight";
    Staged staged = stage(params);
    Scene scene;
    scene_at(&staged.stage, 1, 0.01, &scene);
    Vec3 seen = pose_to_local(&scene.eye, scene.vehicle.at);
    assert_near(seen.x, 0, 1e-6);
    assert_near(seen.y, 50 - 4.4704, 1e-6);
    assert_near(seen.z, -1.2, 1e-6);
    unstage(&staged);
}

TEST(all_along_the_highway_the_subject_keeps_speed_and_the_plow_steers_into_bends) {
    Staged staged = stage(params_default());
    double wheelbase_m = staged.stage.vehicle->front_axle_m - staged.stage.vehicle->rear_axle_m,
           most_steer = 0;
    for (int start_m = 0; start_m < 9500; start_m += 100) {
        staged.stage.params.start_m = start_m;
        Scene scene, later;
        scene_at(&staged.stage, 0, 0.01, &scene);
        scene_at(&staged.stage, 0.1, 0.01, &later);
        assert_near(vec3_length(vec3_sub(later.eye.at, scene.eye.at)) / 0.1, 45 * 0.44704, 0.05);
        double middle_m = scene.vehicle_s_m + staged.stage.vehicle->front_axle_m - wheelbase_m / 2;
        assert_near(scene.steer_rad,
                    wheelbase_m * road_point_at(staged.stage.road, middle_m).curvature_per_m,
                    0.001);
        most_steer = fmax(most_steer, fabs(scene.steer_rad));
    }
    assert_true(most_steer > 0.005);
    unstage(&staged);
}

TEST(staging_the_values_used_gives_the_same_stage) {
    Params params = params_default();
    params.snow_mm_h = 2.5;
    params.time_of_day.kind = TIME_NIGHT;
    params.contrast_at = CONTRAST_AT_EYE;
    Staged first = stage(params), again = stage(first.stage.params);
    assert_near(first.stage.params.visibility_m, 384, 1);
    assert_int_equal(first.stage.params.headlights, HEADLIGHTS_LOW);
    assert_near(again.stage.params.contrast, first.stage.params.contrast, 0);
    assert_near(again.stage.sky.ambient_up.r, first.stage.sky.ambient_up.r, 0);
    unstage(&first);
    unstage(&again);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_plow_that_laps_the_subject_is_not_drawn),
        cmocka_unit_test(contrast_falls_to_five_percent_at_the_stated_visibility),
        cmocka_unit_test(snowfall_leaves_the_published_visibilities),
        cmocka_unit_test(rain_removes_twice_the_cross_section_of_its_drops),
        cmocka_unit_test(a_ramp_closes_the_gap_as_constant_acceleration_does),
        cmocka_unit_test(looming_is_the_rate_at_which_the_angle_grows),
        cmocka_unit_test(on_the_straight_the_rear_face_is_the_gap_ahead_of_a_level_eye),
        cmocka_unit_test(
            all_along_the_highway_the_subject_keeps_speed_and_the_plow_steers_into_bends),
        cmocka_unit_test(staging_the_values_used_gives_the_same_stage),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
