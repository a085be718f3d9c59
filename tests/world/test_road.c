#include "support/check.h"

#include "base/maths.h"
#include "support/road_fixture.h"

#define DESIGN_SPEED_MPS (55 * MPS_PER_MPH)
#define CIRCLE "{\"plan\": [{\"turn\": \"left\", \"radius_m\": 200, \"arc_m\": 1256.637061}]}"

TEST(the_highway_has_real_bends_and_hills_over_ten_kilometres) {
    Road *road = road_named("highway-10km", "");
    assert_near(road_length_m(road), 10000, 1e-6);
    double left = 0, right = 0, up = 0, down = 0;
    for (int s = 0; s <= 10000; s++) {
        RoadPoint point = road_point_at(road, s);
        left = fmax(left, point.curvature_per_m);
        right = fmax(right, -point.curvature_per_m);
        up = fmax(up, point.grade);
        down = fmax(down, -point.grade);
    }
    assert_true(left > 1 / 600.0 && right > 1 / 600.0);
    assert_true(up > 0.03 && down > 0.03);
    assert_false(road_is_bare(road));
    road_destroy(road);
}

TEST(the_highway_meets_design_limits_for_55_mph) {
    Road *road = road_named("highway-10km", "");
    double v = DESIGN_SPEED_MPS;
    for (int s = 0; s < 10000; s++) {
        RoadPoint here = road_point_at(road, s), next = road_point_at(road, s + 1);
        double inward = here.curvature_per_m > 0 ? -tan(here.bank_rad) : tan(here.bank_rad);
        assert_true(inward >= -1e-9 && inward <= 0.06);                          // superelevation
        assert_true(v * v * fabs(here.curvature_per_m) / 9.81 - inward <= 0.13); // side friction
        assert_true(v * v * v * fabs(next.curvature_per_m - here.curvature_per_m) <= 0.6); // jerk
        assert_true(3.6 * fabs(next.bank_rad - here.bank_rad) <= 0.0047); // the edge's runoff
        assert_true(fabs(here.grade) <= 0.05);
        assert_true(fabs(next.grade - here.grade) <= 0.01 / 39); // 39 m for each 1% of change
    }
    road_destroy(road);
}

TEST(the_view_never_jolts_from_frame_to_frame) {
    Road *road = road_named("highway-10km", "");
    double step_m = DESIGN_SPEED_MPS / 144;
    Pose poses[3] = {0};
    for (int frame = 0; frame * step_m < 9990; frame++) {
        poses[0] = poses[1];
        poses[1] = poses[2];
        poses[2] = road_lane_pose_at(road, road_advance(road, 0, frame * step_m));
        if (frame < 2) continue;
        Vec3 step = vec3_sub(poses[2].at, poses[1].at);
        assert_near(vec3_length(step), step_m, 1e-3 * step_m);
        assert_near(vec3_dot(vec3_unit(step), poses[2].up), 0, 2e-4);
        assert_near(vec3_dot(vec3_unit(step), poses[2].right), 0, 4e-4);
        // A pixel of a 40 degree view is about 5e-4 rad.
        Vec3 yaw = vec3_step(vec3_add(poses[0].forward, poses[2].forward), poses[1].forward, -2);
        Vec3 roll = vec3_step(vec3_add(poses[0].up, poses[2].up), poses[1].up, -2);
        assert_near(vec3_length(yaw) + vec3_length(roll), 0, 5e-5);
    }
    road_destroy(road);
}

TEST(straight_is_flat_and_bare_and_runs_on_past_its_ends) {
    Road *road = road_named("straight", "");
    assert_true(road_is_bare(road));
    const double places_m[] = {-50, 0, 1234.5, 30000};
    for (int i = 0; i < 4; i++) {
        Pose pose = road_lane_pose_at(road, places_m[i]);
        assert_near(vec3_length(vec3_sub(pose.at, (Vec3){places_m[i], -1.8, 0})), 0, 1e-9);
        assert_near(pose.forward.x + pose.up.z - pose.right.y, 3, 1e-12);
        assert_near(road_advance(road, places_m[i], 75), places_m[i] + 75, 1e-9);
    }
    road_destroy(road);
}

TEST(a_closed_road_wraps_and_its_outer_lane_is_longer) {
    Road *road = road_from_text("circle.json", CIRCLE);
    assert_true(road_is_loop(road));
    for (int i = -20; i < 80; i++) {
        double s_m = 37.3 * i;
        Pose pose = road_lane_pose_at(road, s_m);
        assert_near(pose.at.x, 201.8 * sin(s_m / 200), 1e-4);
        assert_near(pose.at.y, 200 - 201.8 * cos(s_m / 200), 1e-4);
        assert_near(pose.forward.y, sin(s_m / 200), 1e-6);
        assert_near(road_advance(road, s_m, 201.8), s_m + 200, 1e-3);
        assert_near(road_advance(road, s_m, -201.8), s_m - 200, 1e-3);
    }
    road_destroy(road);
}

TEST(a_vertical_curve_is_a_parabola) {
    Road *road = road_from_text(
        "hill.json",
        "{\"traffic\": \"left\", \"lane_width_m\": 3, \"plan\": [{\"straight_m\": 1000}], "
        "\"profile\": [{\"s_m\": 0, \"z_m\": 0}, {\"s_m\": 500, \"z_m\": 20, \"curve_m\": 400}, "
        "{\"s_m\": 1000, \"z_m\": 0}]}");
    // The grade changes by 8%, so the top lies 0.08 * 400 / 8 below the corner.
    assert_near(road_point_at(road, 500).at.z, 16, 1e-9);
    assert_near(road_point_at(road, 600.5).at.z, 16 - 1e-4 * 100.5 * 100.5, 1e-9);
    assert_near(road_point_at(road, 400).grade, 0.02, 1e-9);
    assert_near(road_lane_pose_at(road, 100).forward.z, sin(atan(0.04)), 1e-9);
    assert_near(road_lane_pose_at(road, 100).at.y, 1.5, 1e-9);
    road_destroy(road);
}

TEST(faults_in_a_design_are_named) {
    static const char *const cases[][2] = {
        {"{\"plan\": []}", "a list of straights and bends"},
        {"{\"plan\": [{\"straight_m\": 0}]}", "only 0 m long"},
        {"{\"plan\": [{\"straight_m\": 4e5}, {\"straight_m\": 4e5}]}", "limit is 500 km"},
        {"{\"plan\": [{\"straight_m\": 90, \"radius_m\": 50}]}", "an item of its own"},
        {"{\"plan\": [{\"turn\": \"left\", \"arc_m\": 50}]}", "radius_m"},
        {"{\"plan\": [{\"turn\": \"left\", \"radius_m\": 90, \"arc_m\": 50, \"superelevation\": "
         "0.1}]}",
         "spiral_m"},
        {"{\"plan\": [{\"straight_m\": 90}], \"loop\": true}", "goes only with \"points\""},
        {"{\"plan\": [{\"straight_m\": 90}], \"profile\": [{\"s_m\": 0, \"z_m\": 0},\n"
         "{\"s_m\": 20, \"z_m\": 1, \"curve_m\": 60}, {\"s_m\": 90, \"z_m\": 0}]}",
         ":2: \"s_m\" must be at least 30"},
        {"{\"plan\": [{\"straight_m\": 90}], \"profile\": [{\"s_m\": 0, \"z_m\": 0}, "
         "{\"s_m\": 90, \"z_m\": 500}]}",
         "steeper"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        assert_road_refused("road.json", cases[i][0], cases[i][1]);
    assert_road_refused("road.dxf", "0\nSECTION", "must end in .xodr");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_highway_has_real_bends_and_hills_over_ten_kilometres),
        cmocka_unit_test(the_highway_meets_design_limits_for_55_mph),
        cmocka_unit_test(the_view_never_jolts_from_frame_to_frame),
        cmocka_unit_test(straight_is_flat_and_bare_and_runs_on_past_its_ends),
        cmocka_unit_test(a_closed_road_wraps_and_its_outer_lane_is_longer),
        cmocka_unit_test(a_vertical_curve_is_a_parabola),
        cmocka_unit_test(faults_in_a_design_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
