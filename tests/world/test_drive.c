// The driven car against the textbook's formulas.
#include <stdio.h>

#include "base/maths.h"
#include "support/check.h"
#include "support/road_fixture.h"
#include "world/motion/drive.h"

static const char LEVEL[] = "{\"bare\": true, \"plan\": [{\"straight_m\": 9000}]}";

typedef struct {
    Road *road;
    Drive drive;
} Outing;

// Both at 20 m/s from a second before the onset, with a friction of 0.4.
static Outing set_out(const char *file, const char *road, double gap_m, double accel_mps2,
                      bool steers) {
    Params params = params_default();
    params.plow_speed_mph = 20 / 0.44704;
    params.speed_delta_mph = 0;
    params.accel_mps2 = accel_mps2;
    params.gap_m = gap_m;
    params.foreperiod_s = 1;
    params.timeout_s = 120;
    Outing it = {.road = road_from_text(file, road)};
    drive_define(
        &it.drive,
        &(DriveDef){
            script_of(&params, 1), it.road, 100, 2.5, {0.4, .steers = steers, .wheel_deg = 450}});
    return it;
}

static TrajectoryPoint point_at(Outing *it, double time_s) {
    drive_settle(&it->drive, time_s + 0.02);
    Trajectory trajectory = drive_trajectory(&it->drive);
    return trajectory_at(&trajectory, time_s);
}

static void come_home(Outing *it) {
    drive_release(&it->drive);
    road_destroy(it->road);
}

static double stopping_distance_m(const char *file, const char *road) {
    const double PRESSED_S = 0.50123; // between steps
    Outing it = set_out(file, road, 500, 0, false);
    drive_control(&it.drive, PRESSED_S, (CarControls){.brake = 1});
    assert_near(point_at(&it, 0.5).own_mps, 20, 1e-6);
    TrajectoryPoint stopped = point_at(&it, 20);
    assert_near(stopped.own_mps, 0, 0);
    come_home(&it);
    return stopped.own_m - 20 * (1 + PRESSED_S);
}

TEST(full_braking_stops_in_v_squared_over_2_g_times_friction_and_grade) {
    assert_near(stopping_distance_m("road.json", LEVEL), 400 / (2 * 9.81 * 0.4), 1e-6);
    for (int sign = -1; sign <= 1; sign += 2) {
        char road[1000] = "x,y,z\n";
        for (int x_m = 0; x_m <= 1000; x_m += 50)
            snprintf(road + strlen(road), sizeof road - strlen(road), "%d,0,%g\n", x_m,
                     0.06 * sign * x_m);
        double slope = atan(0.06 * sign);
        assert_near(stopping_distance_m("road.csv", road),
                    400 / (2 * 9.81 * (0.4 * cos(slope) + sin(slope))), 0.02);
    }
}

// Coasting is dv/dt = -(a + b v^2), whose solution is a tangent.
TEST(it_coasts_down_as_drag_says_and_its_power_sets_its_top_speed) {
    double a = 0.012 * 9.81 + 0.3, b = 1.29 * 0.65 / (2 * 1500);
    Outing it = set_out("road.json", LEVEL, 1000, 5, false);
    drive_control(&it.drive, 0, (CarControls){0});
    assert_near(point_at(&it, 10).own_mps,
                sqrt(a / b) * tan(atan(20 * sqrt(b / a)) - sqrt(a * b) * 10), 1e-3);
    drive_control(&it.drive, 10.5, (CarControls){.throttle = 1});
    double top_mps = point_at(&it, 119).own_mps;
    assert_near(1500 * (a - 0.3 + b * top_mps * top_mps) * top_mps, 90e3, 4e3);
    come_home(&it);
}

// On a straight, the heading turns at the speed over the radius.
static double turning_rad_s(CarControls controls) {
    Car car = {.speed_mps = 20};
    CarSetting setting = {0.4, .steers = true, .wheel_deg = 450};
    for (int i = 0; i < 3 * 240; i++) car_step(&car, &controls, &setting, 1.0 / 240);
    double before_rad = car.heading_rad;
    for (int i = 0; i < 240; i++) car_step(&car, &controls, &setting, 1.0 / 240);
    return car.heading_rad - before_rad;
}

TEST(a_steady_turn_has_the_bicycles_radius_until_the_grip_runs_out) {
    // 18 degrees at the steering wheel are 1.2 at the road.
    double radius_m = (2.7 + 0.003 * 400) / radians(1.2);
    assert_near(turning_rad_s((CarControls){.steer = 0.04, .holds_speed = true}), 20 / radius_m,
                1e-6);
    assert_near(turning_rad_s((CarControls){.steer = -1, .holds_speed = true}), -0.4 * 9.81 / 20,
                1e-6);
    assert_near(
        turning_rad_s((CarControls){.steer = 1, .steers_by_key = true, .holds_speed = true}),
        2.5 / 20, 1e-6);
    assert_near(turning_rad_s((CarControls){.steer = 1, .brake = 1}), 0, 1e-9);
}

// The bend begins 40 m on, to within the half metre of the survey, and the lane's middle has a
// radius of 501.8 m.
TEST(a_car_that_is_not_steered_leaves_a_bend_along_its_tangent) {
    Outing it = set_out("road.json",
                        "{\"lane_width_m\": 3.6, \"plan\": [{\"straight_m\": 140}, {\"turn\": "
                        "\"left\", \"radius_m\": 500, \"arc_m\": 600, \"spiral_m\": 0}]}",
                        100, 0, true);
    assert_near(point_at(&it, 3).offset_m, hypot(501.8, 40) - 501.8, 0.05);
    drive_settle(&it.drive, 100);
    assert_int_equal(it.drive.settled.fate, DRIVE_LEFT_ROAD);
    assert_near(it.drive.settled.car.offset_m, 1.8 + 0.9, 0.05);
    come_home(&it);
}

// The bumpers are 36 m apart, which a plow that slows at 2 m/s^2 loses in 6 s.
TEST(a_collision_ends_the_rows_with_the_closing_speed_of_that_instant) {
    Outing it = set_out("road.json", LEVEL, 38.05, -2, false);
    drive_settle(&it.drive, 100);
    assert_int_equal(it.drive.settled.fate, DRIVE_COLLIDED);
    assert_near(it.drive.settled.impact_mps, 2 * sqrt(36.05), 1e-3);
    assert_int_equal(it.drive.settled.row_count, 7 * 60 + 2);
    come_home(&it);
}

TEST(a_car_in_the_other_lane_draws_level_and_hits_nothing) {
    Outing it = set_out("road.json", LEVEL, 38, -2, true);
    double steers[] = {-1, 1, 0};
    for (int i = 0; i < 3; i++)
        drive_control(
            &it.drive, 1.15 * i,
            (CarControls){.steer = steers[i], .steers_by_key = true, .holds_speed = true});
    drive_settle(&it.drive, 100);
    assert_int_equal(it.drive.settled.fate, DRIVE_PASSED);
    assert_near(it.drive.settled.car.offset_m, -2.5 * 1.15 * 1.15, 0.05);
    come_home(&it);
}

static Outing drive_at_frame_rate(double hz) {
    Outing it = set_out("road.json", LEVEL, 500, 0, true);
    int sent = 0;
    for (int frame = 0; frame <= 3 * hz; frame++) {
        for (; 0.0371 * sent < frame / hz; sent++)
            drive_control(
                &it.drive, 0.0371 * sent,
                (CarControls){sent % 3 / 2.0, sent % 7 / 20.0, .steer = 0.02 * sin(sent)});
        drive_settle(&it.drive, frame / hz - 0.25);
        drive_forecast(&it.drive, frame / hz + 0.1);
    }
    return it;
}

TEST(the_frame_rate_changes_no_bit_of_a_drive) {
    Outing slow = drive_at_frame_rate(7), fast = drive_at_frame_rate(144);
    size_t count = slow.drive.settled.row_count;
    assert_true(count > 200 && count == fast.drive.settled.row_count);
    assert_true(fabs(slow.drive.settled.car.offset_m) > 0.01);
    for (size_t i = 0; i < count; i++) {
        assert_true(slow.drive.rows[i].travel_m == fast.drive.rows[i].travel_m);
        assert_true(slow.drive.rows[i].lane_offset_m == fast.drive.rows[i].lane_offset_m);
    }
    come_home(&slow);
    come_home(&fast);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(full_braking_stops_in_v_squared_over_2_g_times_friction_and_grade),
        cmocka_unit_test(it_coasts_down_as_drag_says_and_its_power_sets_its_top_speed),
        cmocka_unit_test(a_steady_turn_has_the_bicycles_radius_until_the_grip_runs_out),
        cmocka_unit_test(a_car_that_is_not_steered_leaves_a_bend_along_its_tangent),
        cmocka_unit_test(a_collision_ends_the_rows_with_the_closing_speed_of_that_instant),
        cmocka_unit_test(a_car_in_the_other_lane_draws_level_and_hits_nothing),
        cmocka_unit_test(the_frame_rate_changes_no_bit_of_a_drive),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
