#include "support/check.h"

#include <stdlib.h>

#include "support/road_fixture.h"
#include "world/road/start.h"
#include "world/road/start_sight.h"

#define BEND(radius)                                                                               \
    "{\"plan\": [{\"straight_m\": 1000}, {\"turn\": \"right\", \"radius_m\": " #radius             \
    ", \"arc_m\": 300}, {\"straight_m\": 1000}]}"

static const StartNeeds USUAL = {.travel_m = 200,
                                 .gap_low_m = 20,
                                 .gap_high_m = 80,
                                 .eye_height_m = 1.2,
                                 .curvature_limit_per_m = 1,
                                 .speed_mph = 55};

static StartPool pool_on(const Road *road, StartNeeds needs) {
    StartPool pool;
    Error error = {0};
    assert_ok(start_pool_find(&pool, road, &needs, &error), &error);
    return pool;
}

static size_t span_count_on(const char *json, StartNeeds needs) {
    Road *road = road_from_text("road.json", json);
    StartPool pool = pool_on(road, needs);
    size_t count = pool.count;
    start_pool_release(&pool);
    road_destroy(road);
    return count;
}

static Error refusal_on(const char *json, StartNeeds needs) {
    Road *road = road_from_text("road.json", json);
    StartPool pool;
    Error error = {0};
    assert_false(start_pool_find(&pool, road, &needs, &error));
    start_pool_release(&pool);
    road_destroy(road);
    return error;
}

// A chord of a circle leaves it at half of the angle that it spans.
TEST(on_a_bend_the_plow_leaves_the_picture_at_20_degrees) {
    Road *road = road_from_text("road.json", BEND(120));
    double radius_m = 120 - 1.8, leaves_m = 2 * radius_m * 20 * M_PI / 180;
    assert_false(sight_is_blocked(road, 1130, 1.2, leaves_m - 3));
    assert_true(sight_is_blocked(road, 1130, 1.2, leaves_m + 3));
    road_destroy(road);
}

TEST(needs_cover_the_whole_trial) {
    Params params = params_default();
    params.plow_speed_mph = 50;
    params.gap_m = 60;
    params.foreperiod_s = 3;
    params.timeout_s = 5;
    params.speed_delta_mph = 10;
    StartNeeds withdrawing = start_needs_of(&params);
    params.speed_delta_mph = -10;
    StartNeeds both = start_needs_merge(withdrawing, start_needs_of(&params));
    assert_near(both.travel_m, 8 * 22.352, 1e-9);
    assert_near(both.gap_low_m, 60 - 22.352, 1e-9);
    assert_near(both.gap_high_m, 60 + 22.352, 1e-9);
    assert_near(both.speed_mph, 60, 1e-9);
}

TEST(the_last_start_leaves_room_for_the_drive_the_gap_and_the_truck) {
    Road *road = road_named("straight", "");
    StartPool pool = pool_on(road, USUAL);
    assert_near(start_pool_at(&pool, 0), 0, 0);
    assert_near(start_pool_at(&pool, 1), 20000 - 200 - 80 - 12 - 2, 2);
    Error error = {0};
    assert_true(start_stays_on_road(road, &USUAL, 19700, &error));
    assert_false(start_stays_on_road(road, &USUAL, 19720, &error));
    assert_contains(error.message, "Set start_m to 19708 or less");
    start_pool_release(&pool);
    road_destroy(road);
}

TEST(nearly_all_of_the_highway_suits_a_usual_trial) {
    Road *road = road_named("highway-10km", "");
    StartPool pool = pool_on(road, USUAL);
    assert_true(pool.total_m > 9000);
    start_pool_release(&pool);
    road_destroy(road);
}

// Over this crest an eye at 1.2 m sees down to 0.25 m for sqrt(2 L / A) (sqrt(1.2) + sqrt(0.25)),
// which with L = 160 m and A = 0.08 is 100.9 m.
TEST(a_crest_is_avoided_once_the_gap_passes_its_sight_distance) {
    const char *hill =
        "{\"plan\": [{\"straight_m\": 2000}], \"profile\": [{\"s_m\": 0, \"z_m\": 0},"
        "{\"s_m\": 1000, \"z_m\": 40, \"curve_m\": 160}, {\"s_m\": 2000, \"z_m\": 0}]}";
    StartNeeds needs = USUAL;
    needs.gap_high_m = 99;
    assert_int_equal(span_count_on(hill, needs), 1);
    needs.gap_high_m = 103;
    assert_int_equal(span_count_on(hill, needs), 2);
    Road *road = road_from_text("hill.json", hill);
    Error error = {0};
    assert_true(start_keeps_sight(road, &needs, 100, &error));
    assert_false(start_keeps_sight(road, &needs, 850, &error));
    assert_contains(error.message, "a crest hides the plow");
    road_destroy(road);
    needs.eye_height_m = 2.4;
    assert_int_equal(span_count_on(hill, needs), 1);
}

// On a bend of radius R a plow at distance d lies d / 2R from straight ahead: 12 degrees at 191 m.
TEST(a_bend_is_avoided_once_the_plow_would_swing_out_of_the_middle_of_the_view) {
    StartNeeds needs = USUAL;
    needs.speed_mph = 30;
    needs.eye_height_m = 2;
    assert_int_equal(span_count_on(BEND(200), needs), 1);
    assert_int_equal(span_count_on(BEND(185), needs), 2);
}

// The sight line cuts d^2 / 8R inside the lane: 11 m and 16 m here, with the edge 5.4 m away.
TEST(a_sight_line_must_stay_in_the_clear_zone) {
    const char *bend = "{\"plan\": [{\"straight_m\": 1500}, {\"turn\": \"left\", \"radius_m\": "
                       "1000, \"arc_m\": 600}, {\"straight_m\": 1500}]}";
    StartNeeds needs = USUAL;
    needs.eye_height_m = 4;
    needs.gap_high_m = 300;
    assert_int_equal(span_count_on(bend, needs), 1);
    needs.gap_high_m = 360;
    assert_int_equal(span_count_on(bend, needs), 2);
}

TEST(a_bend_too_tight_for_the_speed_is_avoided) {
    StartNeeds needs = USUAL;
    needs.gap_high_m = 30;
    needs.speed_mph = 37; // 0.28 g on 100 m
    assert_int_equal(span_count_on(BEND(100), needs), 1);
    needs.speed_mph = 40; // 0.33 g
    assert_int_equal(span_count_on(BEND(100), needs), 2);
}

TEST(a_curvature_limit_keeps_both_vehicles_off_the_bend) {
    Road *road = road_from_text("bend.json", BEND(500));
    StartNeeds needs = USUAL;
    needs.curvature_limit_per_m = 0.001;
    StartPool pool = pool_on(road, needs);
    int after = 0;
    for (int i = 0; i < 1000; i++) {
        double start_m = start_pool_at(&pool, i / 1000.0);
        assert_true(start_m + 280 <= 1000 || start_m >= 1300);
        after += start_m >= 1300;
    }
    assert_in_range(after, 490, 510); // the two straights are equally long
    start_pool_release(&pool);
    road_destroy(road);
}

TEST(trials_start_anywhere_on_a_loop) {
    Road *road = road_from_text(
        "ring.json", "{\"plan\": [{\"turn\": \"left\", \"radius_m\": 500, \"arc_m\": 3141.5927}]}");
    StartPool pool = pool_on(road, USUAL);
    assert_near(pool.total_m, 3141.6, 1);
    start_pool_release(&pool);
    road_destroy(road);
}

TEST(a_short_road_is_told_what_would_fit) {
    Error error = refusal_on("{\"plan\": [{\"straight_m\": 240}]}", USUAL);
    assert_contains(error.message, "too short");
    assert_contains(error.message, "it is 240 m long");
    assert_contains(error.message, "could add up to 6 s"); // 148 m at 24.6 m/s
    assert_contains(error.message, "at 80% of their values: up to 44 mph");
}

TEST(a_twisty_road_is_told_what_would_fit) {
    const char *ring = "{\"plan\": [{\"turn\": \"left\", \"radius_m\": 150, \"arc_m\": 942.4778}]}";
    Error error = refusal_on(ring, USUAL);
    assert_contains(error.message, "too twisty");
    StartNeeds needs = USUAL;
    char *advice = strstr(error.message, "values: up to ");
    assert_non_null(advice);
    needs.speed_mph = strtod(strpbrk(advice, "123456789"), &advice);
    needs.gap_high_m = strtod(strpbrk(advice, "123456789"), NULL);
    assert_true(needs.speed_mph > 25 && needs.gap_high_m > 40);
    assert_int_equal(span_count_on(ring, needs), 1);
    needs.curvature_limit_per_m = 0.002;
    error = refusal_on(ring, needs);
    assert_contains(error.message, "a higher curvature_limit_per_m");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(on_a_bend_the_plow_leaves_the_picture_at_20_degrees),
        cmocka_unit_test(needs_cover_the_whole_trial),
        cmocka_unit_test(the_last_start_leaves_room_for_the_drive_the_gap_and_the_truck),
        cmocka_unit_test(nearly_all_of_the_highway_suits_a_usual_trial),
        cmocka_unit_test(a_crest_is_avoided_once_the_gap_passes_its_sight_distance),
        cmocka_unit_test(a_bend_is_avoided_once_the_plow_would_swing_out_of_the_middle_of_the_view),
        cmocka_unit_test(a_sight_line_must_stay_in_the_clear_zone),
        cmocka_unit_test(a_bend_too_tight_for_the_speed_is_avoided),
        cmocka_unit_test(a_curvature_limit_keeps_both_vehicles_off_the_bend),
        cmocka_unit_test(trials_start_anywhere_on_a_loop),
        cmocka_unit_test(a_short_road_is_told_what_would_fit),
        cmocka_unit_test(a_twisty_road_is_told_what_would_fit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
