// Where the vehicle's edges are, against a pinhole camera.
#include "base/memory.h"
#include "render/studio.h"
#include "support/check.h"

#define TOLERANCE_PX 0.05

// How far a black shape reaches from the middle of the screen, in one row of the even sky.
static double reach_in_row(const Studio *studio, int y, int side, double horizon) {
    int width = studio->def.width;
    double face = horizon * (1 - pow(0.05, studio->scene.gap_m / 1e5)), reach = 0;
    for (int x = width / 2 - (side < 0); x >= 0 && x < width; x += side) {
        double share = (horizon - studio_luminance(studio, x, y)) / (horizon - face);
        if (share < 0.012) break;
        reach += share;
    }
    return reach;
}

static double top_in_columns(const Studio *studio, double horizon) {
    int middle = studio->def.height / 2, rows = studio->def.height - middle;
    double top = 0;
    for (int y = middle; y < middle + rows; y++) {
        PixelRect row = {studio->def.width / 2 - 8, y, 16, 1};
        double share = 1 - studio_mean_luminance(studio, row) / horizon;
        if (share < 0.005) break;
        top += share;
    }
    return top;
}

typedef struct {
    double row, edge, step, top;
} Errors;

// A black box 2.5 m wide and 3 m tall nears at 5 mph, which is 2.2352 m/s.
static void follow_box(Studio *studio, double gap_m, int frames, Errors *worst) {
    studio_stage(studio, "vehicle=%s contrast=1 gap_m=%g speed_delta_mph=-5",
                 studio_box(studio, 2.5, 3), gap_m);
    double error_before[2] = {0};
    for (int frame = 0; frame < frames; frame++) {
        studio_shoot(studio, frame / 60.0);
        double px_per_m = studio_focal_px(studio) / (gap_m - 2.2352 * frame / 60);
        double horizon = studio_horizon(studio);
        for (int side = 0; side < 2; side++) {
            double error = 0;
            for (int row = 0; row < 8; row++) {
                double reach =
                    reach_in_row(studio, studio->def.height / 2 + 2 + row, 2 * side - 1, horizon);
                assert_error_within(reach - 1.25 * px_per_m, TOLERANCE_PX, &worst->row);
                error += (reach - 1.25 * px_per_m) / 8;
            }
            assert_error_within(error, 0.02, &worst->edge);
            if (frame) assert_error_within(error - error_before[side], 0.025, &worst->step);
            error_before[side] = error;
        }
        double clear = pow(0.05, gap_m / 1e5);
        assert_error_within(top_in_columns(studio, horizon) / clear - 1.8 * px_per_m, TOLERANCE_PX,
                            &worst->top);
    }
}

STUDIO_TEST(edges_move_smoothly_and_stay_in_their_true_place) {
    Errors worst = {0};
    studio_use_screen(studio, 1280, 720, 40);
    follow_box(studio, 50, 40, &worst);
    follow_box(studio, 150, 20, &worst);
    follow_box(studio, 20, 8, &worst);
    studio_use_screen(studio, 640, 360, 70);
    follow_box(studio, 40, 40, &worst);
    studio_use_screen(studio, 1920, 1080, 20);
    follow_box(studio, 30, 4, &worst);
    print_message("edges: each row within %.3f px, each side within %.3f, each step within %.3f, "
                  "the top within %.3f\n",
                  worst.row, worst.edge, worst.step, worst.top);
}

// The tailgate's posts stand 12 mm ahead of the rear face, and span the body's full 2.5 m.
STUDIO_TEST(the_plow_subtends_its_true_angle) {
    static const double FOVS_DEG[] = {10, 40, 100};
    double worst = 0;
    for (size_t i = 0; i < COUNT_OF(FOVS_DEG); i++) {
        studio_use_screen(studio, 800, 450, FOVS_DEG[i]);
        studio_stage(studio, "contrast=1 gap_m=30");
        studio_shoot(studio, 0);
        double px_per_m = studio_focal_px(studio) / 30.012, horizon = studio_horizon(studio);
        double reach = reach_in_row(studio, (int)(225 + 0.7 * px_per_m), -1, horizon);
        assert_error_within(reach - 1.25 * px_per_m, TOLERANCE_PX, &worst);
    }
    print_message("the plow's side: within %.3f px\n", worst);
}

// 32-bit floats would be a millimetre coarse there.
STUDIO_TEST(the_picture_is_the_same_far_from_the_origin) {
    studio_use_screen(studio, 480, 270, 4);
    double reaches[2];
    for (int i = 0; i < 2; i++) {
        studio_stage(studio, "vehicle=%s contrast=1 start_m=%g", studio_box(studio, 2.5, 3),
                     i * 9000.123);
        studio_shoot(studio, 1);
        reaches[i] = reach_in_row(studio, 140, 1, studio_horizon(studio));
    }
    assert_near(reaches[1], reaches[0], 0.001);
}

static int pixels_changed(Studio *studio, Scene scene) {
    studio_draw(studio);
    double *before = studio_luminances(studio);
    studio->scene = scene;
    studio_draw(studio);
    int changed = 0, width = studio->def.width;
    for (int i = 0; i < width * studio->def.height; i++)
        changed += fabs(studio_luminance(studio, i % width, i / width) - before[i]) > 0.02;
    free(before);
    return changed;
}

STUDIO_TEST(wheels_turn_once_in_their_circumference_and_steer) {
    studio_use_screen(studio, 480, 270, 60);
    studio_stage(studio, "gap_m=15");
    studio_shoot(studio, 0);
    Pose *vehicle = &studio->scene.vehicle; // seen from its side
    *vehicle = (Pose){vec3_step(vehicle->at, vehicle->right, -5), vec3_scale(vehicle->forward, -1),
                      vehicle->right, vehicle->up};
    Scene moved = studio->scene;
    moved.wheel_travel_m += 2 * M_PI * studio->stage.vehicle->wheels[0].radius_m;
    assert_true(pixels_changed(studio, moved) < 5);
    moved.wheel_travel_m += 0.15;
    assert_true(pixels_changed(studio, moved) > 30);
    moved.steer_rad = 0.4;
    assert_true(pixels_changed(studio, moved) > 30);
}

STUDIO_TEST(a_frame_owes_nothing_to_the_frames_before_it) {
    studio_use_screen(studio, 480, 270, 30);
    studio_stage(studio, "lights=standard flash_phase=0.1 time_of_day=night visibility_m=200");
    studio_shoot(studio, 1);
    double *first = studio_luminances(studio);
    studio_shoot(studio, 5.5);
    studio_shoot(studio, 1);
    double *again = studio_luminances(studio);
    assert_memory_equal(first, again, sizeof(double) * 480 * 270);
    free(again);
    free(first);
}

// The gap that a black box 2.5 m wide shows by its width in pixels.
static double gap_seen_m(Studio *studio, double time_s) {
    studio_shoot(studio, time_s);
    int row = studio->def.height / 2 + 2;
    double horizon = studio_horizon(studio);
    return 2.5 * studio_focal_px(studio) /
           (reach_in_row(studio, row, -1, horizon) + reach_in_row(studio, row, 1, horizon));
}

STUDIO_TEST(pixels_show_the_gap_under_braking_and_the_time_of_contact) {
    studio_use_screen(studio, 320, 180, 20);
    const char *box = studio_box(studio, 2, 2.4);
    studio_stage(
        studio,
        "vehicle=%s vehicle_width_m=2.5 contrast=1 gap_m=40 accel_mps2=-2 speed_delta_mph=0", box);
    for (int time_s = 0; time_s <= 4; time_s += 2)
        assert_near(gap_seen_m(studio, time_s), 40 - time_s * time_s, 0.05);

    studio_stage(
        studio,
        "vehicle=%s vehicle_width_m=2.5 contrast=1 gap_m=25 own_speed_mph=65 speed_delta_mph=0",
        box);
    double before_m = gap_seen_m(studio, -1), last_m = gap_seen_m(studio, 0);
    assert_near(last_m / (before_m - last_m),
                script_time_at_gap_s(&studio->stage.trajectory.script, 0), 0.02);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edges_move_smoothly_and_stay_in_their_true_place),
        cmocka_unit_test(the_plow_subtends_its_true_angle),
        cmocka_unit_test(the_picture_is_the_same_far_from_the_origin),
        cmocka_unit_test(wheels_turn_once_in_their_circumference_and_steer),
        cmocka_unit_test(a_frame_owes_nothing_to_the_frames_before_it),
        cmocka_unit_test(pixels_show_the_gap_under_braking_and_the_time_of_contact),
    };
    return studio_run_on_both_back_ends(tests);
}
