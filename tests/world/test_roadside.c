#include "support/check.h"

#include "support/road_fixture.h"
#include "world/road/roadside.h"
#include "world/road/start.h"
#include "world/road/street_lamps.h"
#include "world/weather/weathering.h"

static const char RIGHT_HAND[] = "{\"plan\": [{\"straight_m\": 3000}]}";
static const char LEFT_HAND[] = "{\"traffic\": \"left\", \"plan\": [{\"straight_m\": 3000}]}";

static Params ground(double snow_depth_cm, double wetness) {
    Params params = params_default();
    params.snow_depth_cm = snow_depth_cm;
    params.wetness = wetness;
    return params;
}

static double cover(double snow_depth_cm, double wetness, double slope) {
    Params params = ground(snow_depth_cm, wetness);
    return roadside_snow_cover(&params, slope);
}

TEST(snow_dusts_flat_ground_before_slopes_and_in_the_end_hides_both) {
    assert_near(cover(0, 0, 0), 0, 0);
    assert_true(cover(2, 0, 0) > 1.5 * cover(2, 0, 0.5));
    assert_true(cover(2, 0, 0.5) > 0);
    assert_near(cover(60, 0, 0.5), 1, 0.01);
}

TEST(rain_washes_away_a_dusting_but_not_deep_snow) {
    assert_true(cover(1, 0, 0) > 0.2);
    assert_near(cover(1, 1, 0), 0, 0);
    assert_near(cover(30, 1, 0), 1, 0.01);
}

TEST(snow_builds_up_smoothly_as_real_depth_and_its_banks_stay_low) {
    Road *road = road_from_text("a.json", RIGHT_HAND);
    RoadPoint point = road_point_at(road, 100);
    Stage bare = {.params = ground(0, 0), .road = road}, last = bare;
    for (int depth_cm = 1; depth_cm <= 100; depth_cm++) {
        Stage stage = {.params = ground(depth_cm, 0), .road = road};
        double last_z = 0;
        for (int step = 0; step <= 140; step++) {
            double z = roadside_ground_z(&stage, &point, -0.1 * step);
            double growth_m = z - roadside_ground_z(&last, &point, -0.1 * step);
            assert_true(growth_m >= 0 && growth_m < 0.06);
            assert_true(z <= START_BANK_HEIGHT_M);
            assert_near(z, last_z, 0.1); // nowhere steeper than 45 degrees
            last_z = z;
        }
        assert_near(last_z - roadside_ground_z(&bare, &point, -14), depth_cm / 100.0, 1e-9);
        last = stage;
    }
    assert_true(roadside_ground_z(&last, &point, point.right_edge_m - 2.3) > 0.4);
    assert_near(roadside_ground_z(&last, &point, point.right_edge_m), 0, 1e-9);
    road_destroy(road);
}

TEST(street_lamps_stand_on_the_side_that_traffic_keeps_to) {
    Road *right = road_from_text("a.json", RIGHT_HAND), *left = road_from_text("a.json", LEFT_HAND);
    assert_true(street_lamp_at(right, 3).foot.y < road_point_at(right, 0).right_edge_m - 1);
    assert_true(street_lamp_at(left, 3).foot.y > road_point_at(left, 0).left_edge_m + 1);
    road_destroy(right);
    road_destroy(left);
}

// The inverse-square and cosine laws, over the scene's own lights.
static double lux_from_scene(const Stage *stage, double eye_s_m, Vec3 at) {
    Scene scene = {.stage = stage, .eye_s_m = eye_s_m};
    street_lamps_add_to_scene(&scene);
    double lux = 0;
    for (const Light *light = scene.lights; light < scene.lights + scene.light_count; light++) {
        double distance_m = vec3_length(vec3_sub(light->at, at));
        double cosine = (light->at.z - at.z) / distance_m;
        lux += light->candela * pow(cosine, light->focus) * cosine / (distance_m * distance_m);
    }
    return lux;
}

TEST(street_lamps_light_the_ground_and_the_flakes_alike_and_never_pop) {
    Road *road = road_from_text("a.json", RIGHT_HAND);
    Stage stage = {.params = params_default(), .road = road, .sky.is_dark = true};
    double edge_m = road_point_at(road, 0).right_edge_m;
    assert_near(lux_from_scene(&stage, 500, (Vec3){550, edge_m, 0}), 0, 0);
    stage.params.street_lamps = true;
    for (int s_m = 550; s_m <= 600; s_m += 5)
        assert_near(street_lamps_lux(&stage, s_m, 2),
                    lux_from_scene(&stage, 510, (Vec3){s_m, edge_m - 2, 0}), 0.02);
    for (int s_m = 400; s_m <= 800; s_m += 50)
        assert_near(lux_from_scene(&stage, 499.99, (Vec3){s_m, edge_m, 0}),
                    lux_from_scene(&stage, 500.01, (Vec3){s_m, edge_m, 0}), 0.001);
    stage.sky.is_dark = false;
    assert_near(street_lamps_lux(&stage, 550, 0), 0, 0);
    road_destroy(road);
}

TEST(an_hour_of_snow_lies_ten_times_as_deep_as_its_water) {
    Params params = ground(0, 0);
    params.snow_mm_h = 3;
    params.road_surface = SURFACE_BARE;
    Params later = weathering_advance(&params, 3600);
    assert_near(later.snow_depth_cm, 3, 1e-9);
    assert_int_equal(later.road_surface, SURFACE_PLOWED);
    assert_near(later.time_of_day.hour, 13, 1e-9);

    later = weathering_advance(&params, 50 * 3600);
    assert_near(later.snow_depth_cm, 100, 0);
    assert_int_equal(later.road_surface, SURFACE_COVERED);
    assert_near(later.time_of_day.hour, 14, 1e-9);
}

TEST(rain_soaks_the_ground_and_clears_it_whatever_the_step) {
    Params params = ground(2, 0);
    params.rain_mm_h = 5;
    Params stepped = params, at_once = weathering_advance(&params, 3600);
    for (int i = 0; i < 360; i++) stepped = weathering_advance(&stepped, 10);
    assert_true(at_once.wetness > 0.8);
    assert_near(stepped.wetness, at_once.wetness, 1e-9);
    assert_near(stepped.snow_depth_cm, 0, 0);
    assert_int_equal(stepped.road_surface, SURFACE_BARE);

    stepped.rain_mm_h = 0;
    assert_true(weathering_advance(&stepped, 12 * 3600).wetness < 0.05);
}

TEST(wetness_follows_the_rain_unless_it_is_set) {
    Params params = params_default();
    assert_near(weathering_wetness(&params), 0, 0);
    params.rain_mm_h = 20;
    assert_near(weathering_wetness(&params), 1, 0.01);
    assert_near(weathering_advance(&params, 1).wetness, 1, 0.01);
    params.wetness = 0.25;
    assert_near(weathering_wetness(&params), 0.25, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(snow_dusts_flat_ground_before_slopes_and_in_the_end_hides_both),
        cmocka_unit_test(rain_washes_away_a_dusting_but_not_deep_snow),
        cmocka_unit_test(snow_builds_up_smoothly_as_real_depth_and_its_banks_stay_low),
        cmocka_unit_test(street_lamps_stand_on_the_side_that_traffic_keeps_to),
        cmocka_unit_test(street_lamps_light_the_ground_and_the_flakes_alike_and_never_pop),
        cmocka_unit_test(an_hour_of_snow_lies_ten_times_as_deep_as_its_water),
        cmocka_unit_test(rain_soaks_the_ground_and_clears_it_whatever_the_step),
        cmocka_unit_test(wetness_follows_the_rain_unless_it_is_set),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
