#include "support/check.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "render/scenery.h"
#include "support/road_fixture.h"

enum { WIDTH = SCENERY_WIDTH, HEIGHT = SCENERY_HEIGHT, PIXELS = WIDTH * HEIGHT };
#define HIGHWAY "road=highway-10km start_m=3000 "
#define LEVEL "road=highway-10km start_m=10 terrain=none roadside_detail=0 "
#define BARE "road_surface=bare snow_depth_cm=0 "

// The mean along the road, from 7 m ahead to 15 m.
static double strip_luminance(const Studio *studio, double right_m) {
    double sum = 0;
    for (int step = 0; step < 80; step++)
        sum += studio_mean_luminance(studio, scenery_ground_pixel(studio, right_m, 7 + 0.1 * step));
    return sum / 80;
}

static double row_luminance(const Studio *studio, double ahead_m) {
    PixelRect middle = scenery_ground_pixel(studio, 0, ahead_m);
    return studio_mean_luminance(studio, (PixelRect){middle.x - 20, middle.y, 40, 1});
}

STUDIO_TEST(the_straight_is_flat_and_bare_under_an_even_sky_whatever_the_scenery) {
    scenery_shoot(studio, "roadside_detail=1 terrain_relief_m=1000 cloud_cover=0.5");
    for (int x = 0; x < WIDTH; x++) {
        if (abs(x - WIDTH / 2) < 4) continue; // the plow
        for (int y = HEIGHT / 2 + 1; y < HEIGHT; y++)
            assert_near(studio_luminance(studio, x, y), 0.5, 0.006);
        assert_true(abs(x - WIDTH / 2) < 12 || studio_luminance(studio, x, HEIGHT / 2 - 1) > 0.53);
    }
}

STUDIO_TEST(the_road_fades_as_koschmieder_says) {
    for (int row = 8; row <= 64; row *= 2) {
        double distance_m = hypot(1.2 * 659.4 / (row - 0.5), 1.2); // 659.4 = 240 / tan 20
        PixelRect pixels = {WIDTH / 2 - row / 2, HEIGHT / 2 - row, row, 1};
        scenery_shoot(studio, BARE);
        double clear = studio_mean_luminance(studio, pixels) - 0.5;
        scenery_shoot(studio, BARE "visibility_m=150");
        double foggy = studio_mean_luminance(studio, pixels) - 0.5;
        assert_near(foggy, clear * pow(0.05, distance_m / 150), 0.006);
    }
}

static double yellowest(const Studio *studio, double right_m) {
    double most = 0;
    for (int step = 0; step < 130; step++) { // dashes repeat within 13 m
        Color color =
            scenery_mean_color(studio, scenery_ground_pixel(studio, right_m, 7 + 0.1 * step));
        most = fmax(most, color.r - color.b);
    }
    return most;
}

STUDIO_TEST(the_lane_has_a_white_edge_and_a_yellow_centre_line_on_either_side_of_the_road) {
    for (int side = -1; side <= 1; side += 2) {
        char text[256], words[512];
        snprintf(text, sizeof text,
                 "{\"lane_width_m\": 3, \"traffic\": \"%s\", \"plan\": [{\"straight_m\": 3000}]}",
                 side < 0 ? "left" : "right");
        snprintf(words, sizeof words, BARE "road=%s",
                 scratch_write(&studio->scratch, side < 0 ? "left.json" : "right.json", text));
        scenery_shoot(studio, words);
        double line = strip_luminance(studio, side * 1.5);
        assert_true(line > 3 * strip_luminance(studio, side * 1.35));
        assert_true(line > 3 * strip_luminance(studio, side * 1.65));
        assert_true(yellowest(studio, -side * 1.5) > 0.25);
        assert_true(yellowest(studio, side * 1.5) < 0.02);
    }
}

STUDIO_TEST(the_plow_leaves_a_cleared_lane_with_tyre_tracks) {
    scenery_shoot(studio, "gap_m=50 road_surface=bare");
    double asphalt = strip_luminance(studio, 0);
    scenery_shoot(studio, "gap_m=50 road_surface=covered");
    double covered = strip_luminance(studio, 0);
    assert_true(strip_luminance(studio, 0.9) < 0.9 * covered);
    scenery_shoot(studio, "gap_m=50 road_surface=plowed");
    double scraped = strip_luminance(studio, 0);
    assert_true(scraped > 1.5 * asphalt && scraped < 0.7 * covered);
    assert_true(strip_luminance(studio, 0.9) < 0.6 * scraped);
    assert_true(strip_luminance(studio, -0.9) < 0.6 * scraped);
    assert_true(strip_luminance(studio, -2.2) > 1.4 * scraped);
}

STUDIO_TEST(the_end_of_the_cleared_lane_is_no_cue_to_the_speed_change) {
    double *frames[2];
    for (int i = 0; i < 2; i++) {
        scenery_shoot(studio, i ? "gap_m=50 speed_delta_mph=10" : "gap_m=50 speed_delta_mph=-10");
        studio_shoot(studio, 3);
        frames[i] = studio_luminances(studio);
    }
    int rows_short_of_plow = scenery_ground_pixel(studio, 0, 30).y;
    assert_memory_equal(frames[0], frames[1], (size_t)rows_short_of_plow * WIDTH * sizeof(double));
    free(frames[0]);
    free(frames[1]);
}

static double field_luminance(Studio *studio, const char *words) {
    scenery_shoot(studio, words);
    scenery_look_down(studio, vec3_step(studio->scene.eye.at, studio->scene.eye.right, 40), 30);
    return studio_mean_luminance(studio, (PixelRect){0, 0, WIDTH, HEIGHT});
}

STUDIO_TEST(snow_whitens_the_fields_and_rain_darkens_them) {
    double dry = field_luminance(studio, "snow_depth_cm=0");
    double dusted = field_luminance(studio, "snow_depth_cm=1.2");
    double soaked = field_luminance(studio, "snow_depth_cm=0 wetness=1");
    assert_true(soaked < 0.7 * dry);
    assert_true(dusted > 1.4 * dry);
    assert_true(field_luminance(studio, "snow_depth_cm=15") > 1.4 * dusted);
    assert_near(field_luminance(studio, "snow_depth_cm=1.2 wetness=1"), soaked, 0.002);
}

// At a glancing angle a pool mirrors the grey horizon among the brown grass.
STUDIO_TEST(rain_pools_in_the_ditch_and_not_on_its_side) {
    int grey[2][2] = {0};
    for (int wet = 0; wet < 2; wet++) {
        scenery_shoot(studio, wet ? LEVEL BARE "wetness=1" : LEVEL BARE);
        RoadPoint point = road_point_at(studio->stage.road, 0);
        View view = {WIDTH, HEIGHT, studio_focal_px(studio), studio->scene.eye};
        for (int side = 0; side < 2; side++) {
            double left_m = point.right_edge_m - (side ? 3 : 6.5);
            studio->scene.eye.at.y = view.eye.at.y = left_m;
            studio_draw(studio);
            for (int step = 0; step < 100; step++) {
                Vec3 at = {view.eye.at.x + 12 + 0.3 * step, left_m,
                           roadside_ground_z(&studio->stage, &point, left_m)};
                ViewPoint pixel = view_project(&view, at);
                Color color = studio_color(studio, (int)pixel.x, (int)pixel.y);
                grey[wet][side] += color.b > 0.8 * color.r;
            }
        }
    }
    assert_true(grey[1][0] > 30);
    assert_int_equal(grey[1][1] + grey[0][0] + grey[0][1], 0);
}

STUDIO_TEST(headlights_light_the_road_and_high_beams_reach_further) {
    scenery_shoot(studio, "time_of_day=night headlights=off");
    double unlit = row_luminance(studio, 12);
    scenery_shoot(studio, "time_of_day=night headlights=low");
    double low = row_luminance(studio, 60);
    assert_true(row_luminance(studio, 12) > 10 * unlit);
    scenery_shoot(studio, "time_of_day=night headlights=high");
    assert_true(row_luminance(studio, 60) > 2 * low);
}

#define DIM "time_of_day=night headlights=off horizon_cd_m2=2 exposure=0.02 gap_m=30 "
#define LAMP(candela)                                                                              \
    "lights={\"lamps\":[{\"at\":[0.5,3],\"size_m\":[0.2,0.2],\"color\":\"green\","                 \
    "\"candela\":" #candela "}]} "

static double lit_snow(Studio *studio, const char *words, double behind_m) {
    scenery_shoot(studio, words);
    scenery_look_down(studio, pose_to_world(&studio->scene.vehicle, (Vec3){0.5, -behind_m, 0}), 1);
    return studio_mean_luminance(studio, (PixelRect){0, 0, WIDTH, HEIGHT});
}

// A matt surface shows rho E / pi, and 4 m behind a lamp 3 m up, E = I (3 / 5) / 5^2.
STUDIO_TEST(a_lamp_lights_the_snow_by_the_inverse_square_and_cosine_laws) {
    const double SNOW = 0.88, PER_CD_M2 = 0.02 / 2;
    double unlit = lit_snow(studio, DIM "road_surface=covered", 4);
    double lit = lit_snow(studio, DIM "road_surface=covered bloom=false " LAMP(800), 4) - unlit;
    assert_near(lit / (SNOW * 800 * 0.6 / 25 / M_PI * PER_CD_M2), 1, 0.25);
    Color color = studio_color(studio, WIDTH / 2, HEIGHT / 2);
    assert_true(color.g > 2 * color.r);
    assert_near((lit_snow(studio, DIM "road_surface=covered bloom=false " LAMP(400), 4) - unlit) /
                    lit,
                0.5, 0.02);
}

STUDIO_TEST(street_lamps_cast_pools_of_light_after_dark) {
    scenery_shoot(studio, DIM "street_lamps=true road_surface=covered bloom=false");
    double luminance[2];
    for (int i = 0; i < 2; i++) {
        RoadPoint point = road_point_at(studio->stage.road, 100 + 25 * i);
        scenery_look_down(studio, road_surface_at(&point, point.right_edge_m - 0.5), 1);
        luminance[i] = studio_mean_luminance(studio, (PixelRect){0, 0, WIDTH, HEIGHT});
    }
    assert_near((luminance[0] - luminance[1]) / (0.88 * 14.3 / M_PI * 0.01), 1, 0.2);
}

// A mirror shows a lamp 3 m up and 30 m off at 30 * 1.2 / (1.2 + 3) = 8.6 m, on the line toward it.
STUDIO_TEST(a_wet_road_reflects_a_lamp_in_a_streak_below_it) {
    double streak[2], beside[2];
    for (int wet = 0; wet < 2; wet++) {
        scenery_shoot(studio, wet ? DIM BARE LAMP(300) "wetness=1" : DIM BARE LAMP(300));
        PixelRect at = scenery_ground_pixel(studio, 0.5 * 8.6 / 30, 8.6);
        streak[wet] = studio_mean_luminance(studio, (PixelRect){at.x - 2, at.y - 10, 4, 20});
        beside[wet] = studio_mean_luminance(studio, (PixelRect){at.x - 50, at.y - 10, 4, 20});
    }
    assert_true(streak[1] > 2 * beside[1]);
    assert_near(streak[0] / beside[0], 1, 0.3);
}

STUDIO_TEST(every_scenery_parameter_changes_the_picture) {
    static const char *const CHANGES[] = {
        "terrain=none",      "terrain_relief_m=200", "terrain_size_m=1500",  "roadside_detail=0",
        "roadside_detail=1", "street_lamps=true",    "snow_depth_cm=60",     "wetness=0.5",
        "road_surface=bare", "cloud_cover=0.7",      "road_surface=covered", "time_of_day=9"};
    scenery_shoot(studio, HIGHWAY);
    double *usual = studio_luminances(studio);
    for (size_t i = 0; i < COUNT_OF(CHANGES); i++) {
        char words[128];
        snprintf(words, sizeof words, HIGHWAY "%s", CHANGES[i]);
        scenery_shoot(studio, words);
        int changed = 0;
        for (int j = 0; j < PIXELS; j++)
            changed += fabs(studio_luminance(studio, j % WIDTH, j / WIDTH) - usual[j]) > 0.02;
        if (changed < 300) fail_msg("%s changed only %d pixels", CHANGES[i], changed);
    }
    // No trial depends on the one before.
    scenery_shoot(studio, HIGHWAY);
    double *again = studio_luminances(studio);
    assert_memory_equal(usual, again, PIXELS * sizeof *usual);
    free(again);
    free(usual);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_straight_is_flat_and_bare_under_an_even_sky_whatever_the_scenery),
        cmocka_unit_test(the_road_fades_as_koschmieder_says),
        cmocka_unit_test(
            the_lane_has_a_white_edge_and_a_yellow_centre_line_on_either_side_of_the_road),
        cmocka_unit_test(the_plow_leaves_a_cleared_lane_with_tyre_tracks),
        cmocka_unit_test(the_end_of_the_cleared_lane_is_no_cue_to_the_speed_change),
        cmocka_unit_test(snow_whitens_the_fields_and_rain_darkens_them),
        cmocka_unit_test(rain_pools_in_the_ditch_and_not_on_its_side),
        cmocka_unit_test(headlights_light_the_road_and_high_beams_reach_further),
        cmocka_unit_test(a_lamp_lights_the_snow_by_the_inverse_square_and_cosine_laws),
        cmocka_unit_test(street_lamps_cast_pools_of_light_after_dark),
        cmocka_unit_test(a_wet_road_reflects_a_lamp_in_a_streak_below_it),
        cmocka_unit_test(every_scenery_parameter_changes_the_picture),
    };
    return studio_run_on_both_back_ends(tests);
}
