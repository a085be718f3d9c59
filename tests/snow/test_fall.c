// Falling snow and rain against their published laws, flake by flake.
#include "base/memory.h"
#include "snow/weather.h"
#include "support/check.h"

#define EACH_FLAKE                                                                                 \
    const Flake *flake = weather->flakes;                                                          \
    flake < weather->flakes + weather->count;                                                      \
    flake++

typedef struct {
    double per_m3, mean_mm, share_over_twice_mean;
} Census;

// Of a box 3 to 5 m ahead, 2 m wide and 1 m high, where a large budget draws every flake.
static Census take_census(Weather *weather, double expected_mean_mm) {
    enum { FRAMES = 4, BOX_M3 = 4 };
    double count = 0, sum_mm = 0, large = 0;
    for (int frame = 0; frame < FRAMES; frame++) {
        weather_at(weather, frame);
        for (EACH_FLAKE) {
            Vec3 at = pose_to_local(&weather->scene.eye, flake->at);
            if (fabs(at.x) > 1 || fabs(at.y - 4) > 1 || fabs(at.z) > 0.5) continue;
            count++;
            sum_mm += 1e3 * flake->diameter_m;
            large += 1e3 * flake->diameter_m > 2 * expected_mean_mm;
        }
    }
    return (Census){count / FRAMES / BOX_M3, sum_mm / count, large / count};
}

// N(D) = N0 exp(-L D) has N0 / L flakes of mean size 1 / L, and exp(-2) of them are twice that.
WEATHER_TEST(near_flakes_have_gunn_and_marshalls_numbers_and_sizes) {
    for (int mm_h = 1; mm_h <= 5; mm_h += 4) {
        weather_stage(weather, 300000, "snow_mm_h=%d", mm_h);
        double slope_per_mm = 2.55 * pow(mm_h, -0.48), mean_mm = 4 / slope_per_mm;
        Census census = take_census(weather, mean_mm);
        assert_near(census.per_m3 / (3800 * pow(mm_h, -0.87) / slope_per_mm), 1, 0.05);
        assert_near(census.mean_mm / mean_mm, 1, 0.08);
        assert_near(census.share_over_twice_mean, exp(-2), 0.025);
    }
}

WEATHER_TEST(near_drops_have_marshall_and_palmers_numbers_and_sizes) {
    weather_stage(weather, 400000, "rain_mm_h=10");
    double slope_per_mm = 4.1 * pow(10, -0.21);
    Census census = take_census(weather, 1 / slope_per_mm);
    assert_near(census.per_m3 / (8000 / slope_per_mm), 1, 0.05);
    assert_near(census.mean_mm * slope_per_mm, 1, 0.2); // a drop at 4 m stands for a little more
}

// Of those near the eye, about this size and clear of the ground.
static double mean_fall_mps(const Weather *weather, double diameter_mm) {
    double sum = 0, count = 0;
    for (EACH_FLAKE) {
        bool is_near = vec3_length(vec3_sub(flake->at, weather->scene.eye.at)) < 5;
        if (!is_near || flake->at.z < 0.5 || fabs(1e3 * flake->diameter_m / diameter_mm - 1) > 0.2)
            continue;
        sum -= flake->velocity_mps.z;
        count++;
    }
    return sum / count;
}

// Gunn and Kinzer measured 4.03 m/s for a drop of 1 mm, and 6.49 m/s for one of 2 mm.
WEATHER_TEST(flakes_and_drops_fall_at_the_speeds_of_their_sizes) {
    weather_stage(weather, 100000, "snow_mm_h=3");
    weather_at(weather, 0);
    assert_near(mean_fall_mps(weather, 2), 0.8 * pow(2, 0.16), 0.05);
    assert_near(mean_fall_mps(weather, 8), 0.8 * pow(8, 0.16), 0.05);
    weather_stage(weather, 100000, "rain_mm_h=30");
    weather_at(weather, 0);
    assert_near(mean_fall_mps(weather, 1), 4.03, 0.5);
    assert_near(mean_fall_mps(weather, 2), 6.49, 0.7);
}

WEATHER_TEST(sleet_has_both_slow_flakes_and_fast_drops) {
    weather_stage(weather, 100000, "snow_mm_h=3 rain_mm_h=10");
    weather_at(weather, 0);
    double slow = 0, fast = 0;
    for (EACH_FLAKE) {
        slow += flake->diameter_m > 0.004 && fabs(flake->velocity_mps.z + 1.1) < 0.3;
        fast += flake->velocity_mps.z < -3;
    }
    assert_true(slow > 10000 && fast > 10000);
}

WEATHER_TEST(the_budget_is_the_number_of_flakes_in_view) {
    static const char *const WEATHERS[] = {"snow_mm_h=0.2", "snow_mm_h=20", "rain_mm_h=25",
                                           "plume=0.5", "snow_mm_h=5 plume=0.4 wind_mps=8"};
    for (size_t i = 0; i < COUNT_OF(WEATHERS); i++)
        for (int budget = 10000; budget <= 100000; budget *= 10) {
            weather_stage(weather, budget, "%s", WEATHERS[i]);
            weather_at(weather, 3);
            assert_near(weather->in_view, budget, 0.06 * budget);
        }
}

WEATHER_TEST(some_of_the_budget_stays_about_a_distant_plow) {
    weather_stage(weather, 20000, "snow_mm_h=3 gap_m=150");
    weather_at(weather, 0);
    int near = 0;
    for (EACH_FLAKE) near += vec3_length(vec3_sub(flake->at, weather->scene.vehicle.at)) < 9;
    assert_in_range(near, 1000, 4000);
}

// Two milliseconds apart, so that a flake's path is straight.
WEATHER_TEST(flakes_move_through_the_world_and_streak_along_their_motion) {
    const double STEP_S = 0.002, EXPOSURE_S = 1.0 / 125;
    weather_stage(weather, 20000,
                  "snow_mm_h=3 wind_mps=6 wind_from_deg=60 turbulence=0.5 gustiness=0.5");
    weather_at(weather, 1);
    size_t count = weather->count, checked = 0;
    Flake *before = weather_take_flakes(weather);
    weather_at(weather, 1 + STEP_S);
    for (const Flake *was = before; was < before + count; was++) {
        const Flake *now = weather_find(weather, was);
        double ahead_m = pose_to_local(&weather->scene.eye, was->at).y;
        if (!now || was->at.z < 0.3 || ahead_m < 8 || ahead_m > 30) continue;
        Vec3 moved_mps = vec3_scale(vec3_sub(now->at, was->at), 1 / STEP_S);
        assert_near(vec3_length(vec3_sub(moved_mps, was->velocity_mps)), 0, 0.15);
        assert_near(was->dx_px, (now->x_px - was->x_px) * EXPOSURE_S / STEP_S, 0.35);
        assert_near(was->dy_px, (now->y_px - was->y_px) * EXPOSURE_S / STEP_S, 0.35);
        checked++;
    }
    assert_true(checked > 5000);
    free(before);
}

// The share of the flakes inside the view that a millisecond makes appear, go or change abruptly.
static double share_that_pops(Weather *weather, double from_s, double to_s) {
    weather_at(weather, from_s);
    size_t count = weather->count;
    Flake *before = weather_take_flakes(weather);
    weather_at(weather, to_s);
    double pops = 0;
    for (const Flake *was = before; was < before + count; was++) {
        double aside_px = fabs(was->x_px - WEATHER_WIDTH / 2.0);
        bool is_at_edge =
            aside_px > WEATHER_WIDTH / 2.0 || was->y_px < 0 || was->y_px > WEATHER_HEIGHT;
        if (is_at_edge || aside_px < 20) continue; // the plow hides flakes, and rightly at once
        const Flake *now = weather_find(weather, was);
        pops += fabs((now ? now->opacity : 0) - was->opacity) > 0.1;
    }
    free(before);
    return pops / (double)count;
}

WEATHER_TEST(no_flake_pops_in_or_out) {
    weather_stage(weather, 20000,
                  "snow_mm_h=3 wind_mps=9 wind_from_deg=90 turbulence=0.5 plume=0.3");
    for (int i = 0; i < 8; i++) {
        assert_near(share_that_pops(weather, 0.3 * i, 0.3 * i + 0.001), 0, 2e-4);
        assert_near(share_that_pops(weather, 0.3 * i + 0.001, 0.3 * i), 0, 2e-4);
    }
}

static Vec3 mean_velocity_mps(const Weather *weather, double *spread_mps) {
    Vec3 sum = {0};
    double squares = 0, count = 0;
    for (EACH_FLAKE) {
        if (flake->at.z < 0.5 || pose_to_local(&weather->scene.eye, flake->at).y > 30) continue;
        Vec3 local = pose_to_local(&weather->scene.eye,
                                   vec3_add(weather->scene.eye.at, flake->velocity_mps));
        sum = vec3_add(sum, local);
        squares += local.x * local.x;
        count++;
    }
    *spread_mps = sqrt(fmax(squares / count - pow(sum.x / count, 2), 0));
    return vec3_scale(sum, 1 / count);
}

WEATHER_TEST(wind_comes_from_where_it_is_said_to) {
    double spread_mps = 0;
    weather_stage(weather, 5000, "snow_mm_h=2 wind_mps=7 wind_from_deg=90");
    weather_at(weather, 0);
    assert_near(mean_velocity_mps(weather, &spread_mps).x, -7, 0.01);
    assert_near(spread_mps, 0, 0.01);
    weather_stage(weather, 5000, "rain_mm_h=5 wind_mps=7 wind_from_deg=0 turbulence=1");
    weather_at(weather, 0);
    assert_near(mean_velocity_mps(weather, &spread_mps).y, -7, 0.1);
    assert_true(spread_mps > 0.3);
}

WEATHER_TEST(gusts_swing_about_the_mean_wind_by_no_more_than_gustiness) {
    weather_stage(weather, 0, "wind_mps=10 gustiness=0.4");
    const Wind *wind = &snow_air_flow(weather->snow)->wind;
    double low = INFINITY, high = 0, run_m = 0;
    for (int i = 0; i < 20000; i++) {
        double speed_mps = vec3_length(wind_velocity_mps(wind, (i + 0.5) * 0.01));
        low = fmin(low, speed_mps), high = fmax(high, speed_mps);
        run_m += 0.01 * speed_mps;
    }
    assert_near(low, 6.5, 0.5);
    assert_near(high, 13.5, 0.5);
    assert_near(run_m / 200, 10, 0.05);
    assert_near(vec3_length(vec3_sub(wind_run_m(wind, 200), wind_run_m(wind, 0))), run_m, 0.01);
}

WEATHER_TEST(flakes_bounce_off_the_road_and_never_enter_it_or_the_plow) {
    weather_stage(weather, 100000,
                  "snow_mm_h=5 gap_m=12 wind_mps=20 wind_from_deg=180 plow_speed_mph=2");
    weather_at(weather, 1);
    const Vehicle *vehicle = weather->stage.vehicle;
    int rising = 0, thrown_back = 0;
    for (EACH_FLAKE) {
        Vec3 at = pose_to_local(&weather->scene.vehicle, flake->at);
        assert_true(at.z > -0.002);
        assert_false(fabs(at.x) < vehicle->body_width_m / 2 - 0.001 && at.y > 0.001 &&
                     at.y < vehicle->high.y && at.z < vehicle->body_height_m - 0.001);
        rising += at.z < 0.1 && flake->velocity_mps.z > 0;
        thrown_back += vec3_dot(flake->velocity_mps, weather->scene.vehicle.forward) < 0;
    }
    assert_true(rising > 100 && thrown_back > 100);
}

static int puffs_on_the_road(const Weather *weather) {
    const Cloud *cloud = snow_cloud(weather->snow);
    int count = 0;
    for (int i = 0; i < cloud->puff_count; i++) count += cloud->puffs[i].at.z < 0.1;
    return count;
}

WEATHER_TEST(snow_snakes_over_the_road_only_in_a_wind) {
    weather_stage(weather, 5000, "snow_mm_h=2 wind_mps=2 wind_from_deg=90");
    weather_at(weather, 0);
    assert_int_equal(puffs_on_the_road(weather), 0);
    weather_stage(weather, 5000, "snow_mm_h=2 wind_mps=9 wind_from_deg=90");
    weather_at(weather, 0);
    assert_true(puffs_on_the_road(weather) > 100);
}

WEATHER_TEST(rain_splashes_on_the_road_and_sprays_from_a_moving_truck) {
    weather_stage(weather, 20000, "rain_mm_h=20 plow_speed_mph=0");
    weather_at(weather, 0);
    int splashing = 0;
    for (EACH_FLAKE) splashing += flake->at.z < 0.1 && flake->diameter_m > 0.004;
    assert_true(splashing > 500);
    assert_int_equal(snow_cloud(weather->snow)->puff_count, 0);
    weather_stage(weather, 20000, "rain_mm_h=20");
    weather_at(weather, 0);
    const Cloud *cloud = snow_cloud(weather->snow);
    double area_m2 = 0;
    for (int i = 0; i < cloud->puff_count; i++) area_m2 += cloud->puffs[i].area_m2;
    assert_true(area_m2 > 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(near_flakes_have_gunn_and_marshalls_numbers_and_sizes),
        cmocka_unit_test(near_drops_have_marshall_and_palmers_numbers_and_sizes),
        cmocka_unit_test(flakes_and_drops_fall_at_the_speeds_of_their_sizes),
        cmocka_unit_test(sleet_has_both_slow_flakes_and_fast_drops),
        cmocka_unit_test(the_budget_is_the_number_of_flakes_in_view),
        cmocka_unit_test(some_of_the_budget_stays_about_a_distant_plow),
        cmocka_unit_test(flakes_move_through_the_world_and_streak_along_their_motion),
        cmocka_unit_test(no_flake_pops_in_or_out),
        cmocka_unit_test(wind_comes_from_where_it_is_said_to),
        cmocka_unit_test(gusts_swing_about_the_mean_wind_by_no_more_than_gustiness),
        cmocka_unit_test(flakes_bounce_off_the_road_and_never_enter_it_or_the_plow),
        cmocka_unit_test(snow_snakes_over_the_road_only_in_a_wind),
        cmocka_unit_test(rain_splashes_on_the_road_and_sprays_from_a_moving_truck),
    };
    return cmocka_run_group_tests(tests, weather_set_up, weather_tear_down);
}
