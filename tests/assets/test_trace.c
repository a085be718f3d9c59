#include "support/check.h"

#include "base/buffer.h"
#include "base/maths.h"
#include "base/random.h"
#include "support/road_fixture.h"
#include "support/scratch.h"

// Metres in a degree at 45 degrees north, on WGS 84.
#define M_PER_DEG_NORTH 111131.8
#define M_PER_DEG_EAST 78846.8

static Road *road_from_buffer(const char *file_name, Buffer *text) {
    Road *road = road_from_text(file_name, buffer_text(text));
    buffer_release(text);
    return road;
}

// Points on a circle of 300 m about a place in map coordinates, `step_deg` apart.
static Buffer arc_csv(int last_deg, int step_deg) {
    Buffer csv = {0};
    buffer_add(&csv, "x_m,y_m,z_m\n");
    for (int angle = 0; angle <= last_deg; angle += step_deg)
        buffer_printf(&csv, "%.4f,%.4f,250\n", 480000 + 300 * cos(radians(angle)),
                      4980000 + 300 * sin(radians(angle)));
    return csv;
}

static void assert_on_the_circle(const Road *road, double tolerance_m) {
    for (int s = 0; s < road_length_m(road); s++) {
        RoadPoint point = road_point_at(road, s);
        assert_near(hypot(point.at.x - 480000, point.at.y - 4980000), 300, tolerance_m);
        assert_near(point.at.z, 250, 1e-6);
        assert_near(point.curvature_per_m, 1 / 300.0, 1e-4);
    }
}

TEST(clean_points_give_the_curve_that_they_lie_on) {
    for (int step_deg = 1; step_deg <= 10; step_deg += 9) {
        Buffer csv = arc_csv(180, step_deg);
        Road *road = road_from_buffer("arc.csv", &csv);
        assert_false(road_is_loop(road));
        assert_near(road_length_m(road), 300 * M_PI, 0.05);
        assert_on_the_circle(road, 0.05);
        road_destroy(road);
    }
}

TEST(a_loop_closes_whether_it_stops_short_repeats_its_start_or_runs_past_it) {
    for (int last_deg = 355; last_deg <= 365; last_deg += 5) {
        Buffer csv = arc_csv(last_deg, 5);
        Road *road = road_from_buffer("loop.csv", &csv);
        assert_true(road_is_loop(road));
        assert_near(road_length_m(road), 600 * M_PI, 0.05);
        assert_on_the_circle(road, 0.01);
        Vec3 seam = vec3_sub(road_point_at(road, 1e-9).at, road_point_at(road, -1e-9).at);
        assert_near(vec3_length(seam), 0, 1e-4);
        road_destroy(road);
    }
}

TEST(two_points_make_a_straight_road) {
    Road *road = road_from_text("line.csv", "x,y\n0,0\n3000,4000\n");
    assert_near(road_length_m(road), 5000, 1e-3);
    assert_near(road_point_at(road, 2500).at.x, 1500, 1e-3);
    road_destroy(road);
}

TEST(a_long_gap_between_close_points_stays_straight) {
    Road *road = road_from_text("gap.csv", "x,y\n0,40\n3,25\n12,11\n25,3\n40,0\n2040,0\n2055,3\n"
                                           "2068,11\n2077,25\n2080,40\n");
    for (int s = 100; s < 2000; s++) assert_near(road_point_at(road, s).at.y, 0, 1.5);
    road_destroy(road);
}

TEST(gps_noise_and_a_stop_do_not_shake_the_view) {
    Random random = random_stream(1, "gps");
    Buffer gpx = {0};
    buffer_add(&gpx, "<gpx><trk><trkseg>");
    for (int second = 0; second <= 260; second++) {
        double east_m = 20 * (second - clamp(second - 100, 0, 60)), noise_m = second ? 2 : 0;
        double height_m = 300 + 3 * random_normal(&random);
        east_m += noise_m * random_normal(&random);
        double north_m = noise_m * random_normal(&random);
        buffer_printf(&gpx, "<trkpt lat='%.8f' lon='%.8f'><ele>%.1f</ele></trkpt>\n%s",
                      45 + north_m / M_PER_DEG_NORTH, -93 + east_m / M_PER_DEG_EAST, height_m,
                      second == 50 ? "</trkseg><trkseg>" : "");
    }
    buffer_add(&gpx, "</trkseg></trk></gpx>");
    Road *road = road_from_buffer("drive.gpx", &gpx);
    assert_near(road_length_m(road), 4000, 10);
    for (int s = 100; s < 3900; s++) {
        // Unsmoothed, the heading would swing by 0.14 rad and the pitch by 0.2 every second.
        RoadPoint point = road_point_at(road, s), second_later = road_point_at(road, s + 20);
        assert_near(point.at.y, 0, 3.5);
        assert_near(second_later.heading_rad, point.heading_rad, 0.025);
        assert_near(second_later.grade, point.grade, 0.005);
    }
    road_destroy(road);
}

TEST(stray_fixes_and_lost_heights_leave_no_mark) {
    Buffer gpx = {0};
    buffer_add(&gpx, "<gpx><trk><trkseg>");
    for (int i = 0; i <= 200; i++) {
        double north_m = i == 40 ? 70 : i == 80 || i == 81 ? -400 : 0;
        double height_m = i < 20 ? 0 : i == 150 ? 900 : 300;
        buffer_printf(&gpx, "<trkpt lat='%.8f' lon='%.8f'><ele>%g</ele></trkpt>\n",
                      i == 120 ? 0 : 45 + north_m / M_PER_DEG_NORTH,
                      i == 120 ? 0 : -93 + 20 * i / M_PER_DEG_EAST, height_m);
    }
    buffer_add(&gpx, "</trkseg></trk></gpx>");
    Road *road = road_from_buffer("drive.gpx", &gpx);
    assert_contains(road_note(road), "3 stray points are left out");
    assert_near(road_length_m(road), 4000, 0.5);
    for (int s = 0; s < 4000; s++) assert_near(road_point_at(road, s).at.z, 300, 1e-3);
    road_destroy(road);
}

TEST(points_recorded_without_a_fix_are_left_out_at_either_end) {
    Road *road = road_from_text("log.csv", "lat,lon\n0,0\n0,0\n45,-93\n45.01,-93\n0,0\n");
    assert_contains(road_note(road), "latitude 0, longitude 0 are left out");
    assert_near(road_length_m(road), 0.01 * M_PER_DEG_NORTH, 0.5);
    assert_near(vec3_length(road_point_at(road, 0).at), 0, 0.01);
    road_destroy(road);
    road = road_from_text("equator.csv", "lat,lon\n0,0\n0,0.01\n0,0.02\n");
    assert_near(road_length_m(road), 2226.4, 0.5);
    road_destroy(road);
}

TEST(heights_in_whole_metres_give_a_slope_and_no_staircase) {
    Buffer csv = {0};
    buffer_add(&csv, "x,y,z\n");
    for (int x = 0; x <= 3000; x += 5) buffer_printf(&csv, "%d,0,%.0f\n", x, round(0.02 * x));
    Road *road = road_from_buffer("steps.csv", &csv);
    for (int s = 200; s < 2800; s++) assert_near(road_point_at(road, s).grade, 0.02, 0.001);
    road_destroy(road);
}

TEST(long_legs_between_sharp_corners_stay_straight) {
    Road *road = road_from_text("square.csv", "x,y\n0,0\n1000,0\n1000,1000\n0,1000\n0,0\n");
    assert_true(road_is_loop(road));
    assert_contains(road_note(road), "with no heights it is flat");
    assert_near(road_length_m(road), 4000, 20);
    for (int s = 100; s < 900; s++) assert_near(road_point_at(road, s).at.y, 0, 0.2);
    road_destroy(road);
}

TEST(a_route_and_a_csv_in_degrees_give_metres_east_and_north) {
    Road *roads[] = {
        road_from_text("route.GPX",
                       "<g:gpx xmlns:g='urn:gpx'><g:wpt lat='1' lon='1'/><g:rte>"
                       "<g:rtept lat='45' lon='179.995'/>"
                       "<g:rtept lat='45.01' lon='-179.995'><g:ele>80</g:ele></g:rtept>"
                       "</g:rte></g:gpx>"),
        road_from_text("route.csv", "Latitude,Longitude,Elevation\n45,7,80\n45.01,7.01,80\n")};
    for (int i = 0; i < 2; i++) {
        Vec3 end = road_point_at(roads[i], road_length_m(roads[i])).at;
        assert_near(end.x, 0.01 * M_PER_DEG_EAST, 0.2);
        assert_near(end.y, 0.01 * M_PER_DEG_NORTH, 0.2);
        assert_near(road_point_at(roads[i], 0).at.z, 80, 1e-6);
        road_destroy(roads[i]);
    }
}

TEST(a_trip_out_and_back_is_no_loop_and_has_a_pose_everywhere) {
    Road *road = road_from_text("back.csv", "x,y,z\n0,0,0\n100,0,3\n200,0,6\n300,0,9\n200,0,6\n"
                                            "100,0,3\n0,0,0\n");
    assert_false(road_is_loop(road));
    for (int i = 0; i < 10 * road_length_m(road); i++)
        assert_near(vec3_length(road_lane_pose_at(road, road_advance(road, 0, 0.1 * i)).up), 1,
                    1e-9);
    road_destroy(road);
}

TEST(a_description_sets_the_lanes_the_loop_and_the_smoothing) {
    Scratch scratch = scratch_create();
    Buffer csv = {0};
    buffer_add(&csv, "x,y\n");
    for (int x = 0; x <= 4000; x += 5) buffer_printf(&csv, "%d,%.4f\n", x, sin(2 * M_PI * x / 200));
    scratch_write(&scratch, "wave.csv", buffer_text(&csv));
    buffer_release(&csv);
    Road *road = road_named(scratch_write(&scratch, "wave.json",
                                          "{\"points\": \"wave.csv\", \"smoothing_m\": 200, "
                                          "\"traffic\": \"left\", \"lane_width_m\": 3}"),
                            "");
    assert_near(road_point_at(road, 2050).at.y, 0.5, 0.02);
    assert_near(road_point_at(road, 2050).lane_middle_m, 1.5, 1e-9);
    road_destroy(road);
    csv = arc_csv(355, 5);
    scratch_write(&scratch, "ring.csv", buffer_text(&csv));
    buffer_release(&csv);
    road = road_named(
        scratch_write(&scratch, "ring.json", "{\"points\": \"ring.csv\", \"loop\": false}"), "");
    assert_false(road_is_loop(road));
    road_destroy(road);
    scratch_destroy(&scratch);
}

TEST(faults_in_points_are_named) {
    assert_road_refused("a.csv", "x,y\n13.71,45.27\n13.72,45.28\n", "head the columns lon and lat");
    assert_road_refused("a.csv", "x,y\n0,0\n50,0\n9e9,0\n", ":4: this point takes the road past");
    assert_road_refused("a.csv", "lat,lon\n45,7\n145,7\n", ":3: latitude 145");
    assert_road_refused("a.gpx", "<gpx><wpt lat='1' lon='1'/></gpx>", "no track or route");
    assert_road_refused("a.gpx", "<gpx><rte><rtept lat='1' lon='1'/>\n<rtept lat='1'/></rte></gpx>",
                        ":2: <rtept> has no \"lon\"");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(clean_points_give_the_curve_that_they_lie_on),
        cmocka_unit_test(a_loop_closes_whether_it_stops_short_repeats_its_start_or_runs_past_it),
        cmocka_unit_test(two_points_make_a_straight_road),
        cmocka_unit_test(a_long_gap_between_close_points_stays_straight),
        cmocka_unit_test(gps_noise_and_a_stop_do_not_shake_the_view),
        cmocka_unit_test(stray_fixes_and_lost_heights_leave_no_mark),
        cmocka_unit_test(points_recorded_without_a_fix_are_left_out_at_either_end),
        cmocka_unit_test(heights_in_whole_metres_give_a_slope_and_no_staircase),
        cmocka_unit_test(long_legs_between_sharp_corners_stay_straight),
        cmocka_unit_test(a_route_and_a_csv_in_degrees_give_metres_east_and_north),
        cmocka_unit_test(a_trip_out_and_back_is_no_loop_and_has_a_pose_everywhere),
        cmocka_unit_test(a_description_sets_the_lanes_the_loop_and_the_smoothing),
        cmocka_unit_test(faults_in_points_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
