// The plume's shape and motion. tests/render/test_flakes.c measures what it does to contrast.
#include "snow/weather.h"
#include "support/check.h"

typedef struct {
    Vec3 middle; // on the vehicle's axes
    double area_m2;
} Bulk;

static Bulk bulk_at(Weather *weather, double time_s) {
    weather_at(weather, time_s);
    const Cloud *cloud = snow_cloud(weather->snow);
    Bulk bulk = {0};
    for (const Puff *puff = cloud->puffs; puff < cloud->puffs + cloud->puff_count; puff++) {
        if (puff->above_ground_m < 0.19) continue; // a snake
        bulk.middle =
            vec3_step(bulk.middle, pose_to_local(&weather->scene.vehicle, puff->at), puff->area_m2);
        bulk.area_m2 += puff->area_m2;
    }
    bulk.middle = vec3_scale(bulk.middle, 1 / bulk.area_m2);
    return bulk;
}

WEATHER_TEST(the_blade_casts_to_the_verge_and_the_cloud_drifts_downwind) {
    weather_stage(weather, 1000, "plume=0.5");
    double calm_m = bulk_at(weather, 1).middle.x;
    assert_true(calm_m > 1);
    weather_stage(weather, 1000, "plume=0.5 wind_mps=10 wind_from_deg=90");
    assert_true(bulk_at(weather, 1).middle.x < calm_m - 1);
    weather_stage(weather, 1000, "plume=0.5 wind_mps=10 wind_from_deg=-90");
    assert_true(bulk_at(weather, 1).middle.x > calm_m + 1);
}

WEATHER_TEST(the_plume_reacts_to_the_speed_change_only_on_request) {
    weather_stage(weather, 1000, "plume=0.5 speed_delta_mph=10");
    Bulk faster = bulk_at(weather, 2);
    weather_stage(weather, 1000, "plume=0.5 speed_delta_mph=-10");
    Bulk slower = bulk_at(weather, 2);
    assert_near(vec3_length(vec3_sub(faster.middle, slower.middle)), 0, 1e-3);
    assert_near(faster.area_m2 / slower.area_m2, 1, 1e-3);
    weather_stage(weather, 1000, "plume=0.5 speed_delta_mph=-10 plume_reacts=true");
    assert_true(bulk_at(weather, 2).area_m2 < 0.9 * slower.area_m2);
    weather_stage(weather, 1000, "plume=0.5 accel_mps2=-8 gap_m=200 plume_reacts=true");
    assert_near(bulk_at(weather, 4).area_m2, 0, 1e-9); // it has stood for over a second
}

WEATHER_TEST(just_before_the_onset_the_plume_knows_nothing_of_the_change) {
    weather_stage(weather, 1000, "plume=0.5 speed_delta_mph=30 plume_reacts=true");
    Bulk faster = bulk_at(weather, -0.01);
    weather_stage(weather, 1000, "plume=0.5 speed_delta_mph=-30 plume_reacts=true");
    assert_near(bulk_at(weather, -0.01).area_m2, faster.area_m2, 0);
}

// A cloud that throbbed would be a flicker of its own.
WEATHER_TEST(the_cloud_swells_and_ebbs_smoothly) {
    weather_stage(weather, 0, "plume=0.5 wind_mps=12 wind_from_deg=90");
    double before_m2 = bulk_at(weather, 0).area_m2;
    for (int frame = 1; frame < 120; frame++) {
        double area_m2 = bulk_at(weather, frame / 60.0).area_m2;
        assert_near(area_m2 / before_m2, 1, 0.06);
        before_m2 = area_m2;
    }
}

WEATHER_TEST(nothing_in_the_air_shows_where_a_hidden_vehicle_is) {
    size_t clusters[2];
    for (int i = 0; i < 2; i++) {
        weather_stage(weather, 3000, "plume=0.5 snow_mm_h=3 lights=steady speed_delta_mph=%d",
                      i ? 20 : -20);
        weather_at(weather, 2);
        assert_true(snow_cloud(weather->snow)->puff_count > 0 && weather->scene.lamp_count > 0);
        scene_hide_vehicle(&weather->scene);
        const Flurry *flurry = snow_compose(weather->snow, &weather->scene);
        assert_int_equal(flurry->solid_count + snow_cloud(weather->snow)->puff_count, 0);
        assert_int_equal(weather->scene.light_count, 0);
        clusters[i] = flurry->cluster_count;
    }
    assert_int_equal(clusters[0], clusters[1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_blade_casts_to_the_verge_and_the_cloud_drifts_downwind),
        cmocka_unit_test(the_plume_reacts_to_the_speed_change_only_on_request),
        cmocka_unit_test(just_before_the_onset_the_plume_knows_nothing_of_the_change),
        cmocka_unit_test(the_cloud_swells_and_ebbs_smoothly),
        cmocka_unit_test(nothing_in_the_air_shows_where_a_hidden_vehicle_is),
    };
    return cmocka_run_group_tests(tests, weather_set_up, weather_tear_down);
}
