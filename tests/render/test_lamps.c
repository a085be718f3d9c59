// The light of lamps, measured on pixels. A lamp on a black box is all that there is to see.
#include <stdio.h>

#include "base/memory.h"
#include "render/studio.h"
#include "support/check.h"

#define HORIZON_CD_M2 3000.0
#define EXPOSURE 0.5

// One lamp 2.2 m up, with `keys` of its own.
static void stage_lamp(Studio *studio, const char *keys, const char *settings) {
    studio_stage(studio,
                 "vehicle=%s contrast=1 bloom=false speed_delta_mph=0 flash_phase=0 exposure=%g "
                 "horizon_cd_m2=%g lights={\"lamps\":[{\"at\":[0,2.2],%s}]} %s",
                 studio_box(studio, 4, 4), EXPOSURE, HORIZON_CD_M2, keys, settings);
}

// A square of pixels around that lamp.
static PixelRect around_lamp(const Studio *studio, double reach_m) {
    double px_per_m = studio_focal_px(studio) / studio->scene.gap_m;
    int reach = (int)ceil(reach_m * px_per_m) + 2;
    return (PixelRect){studio->def.width / 2 - reach,
                       (int)(studio->def.height / 2.0 + px_per_m) - reach, 2 * reach, 2 * reach};
}

static double sum_over(const Studio *studio, PixelRect rect) {
    return studio_mean_luminance(studio, rect) * rect.width * rect.height;
}

// Illuminance is luminance times solid angle. The ring around the lamp gives what lies under it.
static double lux_at_eye(const Studio *studio) {
    PixelRect inner = around_lamp(studio, 0.15);
    PixelRect outer = {inner.x - 2, inner.y - 2, inner.width + 4, inner.height + 4};
    double area = inner.width * inner.height, sum = sum_over(studio, inner);
    double under = (sum_over(studio, outer) - sum) / (outer.width * outer.height - area);
    return (sum - under * area) * HORIZON_CD_M2 / EXPOSURE / pow(studio_focal_px(studio), 2);
}

static double candela_in_frame(Studio *studio, double time_s, double frame_s) {
    scene_at(&studio->stage, time_s, frame_s, &studio->scene);
    studio_draw(studio);
    return lux_at_eye(studio) * pow(studio->scene.gap_m, 2);
}

static double candela_at(Studio *studio, double time_s) {
    return candela_in_frame(studio, time_s, 1.0 / 60);
}

STUDIO_TEST(lamps_dim_by_allards_law) {
    static const struct {
        double gap_m, visibility_m;
    } CASES[] = {{20, 1e5}, {50, 1e5}, {200, 1e5}, {20, 120},
                 {50, 120}, {80, 120}, {100, 600}, {40, 60}};
    studio_use_screen(studio, 320, 240, 10);
    double worst = 0;
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        char settings[64];
        double gap_m = CASES[i].gap_m, visibility_m = CASES[i].visibility_m;
        snprintf(settings, sizeof settings, "gap_m=%g visibility_m=%g", gap_m, visibility_m);
        stage_lamp(studio, "\"color\":\"white\",\"candela\":180", settings);
        studio_shoot(studio, 0);
        double allard = 180 * pow(0.05, gap_m / visibility_m) / (gap_m * gap_m);
        assert_error_within(lux_at_eye(studio) / allard - 1, 0.02, &worst);
        assert_false(renderer_lamps_clipped(studio->renderer));
    }
    stage_lamp(studio, "\"color\":\"white\",\"candela\":180",
               "gap_m=25 visibility_m=120 start_m=500");
    studio_drive(studio, 70, 5, 0);
    studio_shoot(studio, 0);
    assert_error_within(lux_at_eye(studio) / (180 * pow(0.05, 70.0 / 120) / 4900) - 1, 0.02,
                        &worst);
    print_message("Allard's law: within %.1f%%\n", 100 * worst);
}

STUDIO_TEST(a_candela_is_as_bright_in_any_colour) {
    studio_use_screen(studio, 320, 240, 10);
    stage_lamp(studio, "\"color\":\"red\",\"candela\":40", "");
    assert_near(candela_at(studio, 0), 40, 0.8);
    Color face = studio_color(studio, 160, 156);
    assert_true(face.r > 0.5 && face.g < 0.01 && face.b < 0.01);
    stage_lamp(studio, "\"color\":\"blue\",\"candela\":20", "");
    assert_near(candela_at(studio, 0), 20, 0.4);
}

STUDIO_TEST(lamps_are_as_bright_on_a_textured_model_made_by_others) {
    const char *car = studio_car(studio, SHARED_FILE("outside/vehicles/car_taxi.gltf"));
    studio_use_screen(studio, 320, 240, 10);
    double sums[2];
    for (int lit = 0; lit < 2; lit++) {
        studio_stage(studio,
                     "vehicle=%s contrast=0.9 bloom=false horizon_cd_m2=3000 exposure=0.5 "
                     "lights={\"lamps\":[{\"at\":[0.5,0.7],\"color\":\"white\",\"candela\":%d}]}",
                     car, 150 * lit);
        studio_shoot(studio, 0);
        sums[lit] = sum_over(studio, (PixelRect){170, 94, 16, 16}); // it is at 178.3, 101.7
    }
    assert_near((sums[1] - sums[0]) * 3000 / 0.5 * pow(50 / studio_focal_px(studio), 2), 150, 3);
}

static double light_beside_lamp(Studio *studio, const char *keys, const char *settings,
                                int away_px) {
    double lights[2];
    for (int lit = 0; lit < 2; lit++) {
        stage_lamp(studio, lit ? keys : "\"candela\":0", settings);
        studio_shoot(studio, 0);
        lights[lit] = studio_mean_luminance(studio, (PixelRect){160 + away_px - 2, 152, 4, 8});
    }
    return lights[1] - lights[0];
}

// Light scattered once along the path, summed in steps, by Henyey and Greenstein's function.
static double scattered_cd_m2(double candela, double gap_m, double visibility_m, double angle_rad) {
    double extinction = log(20) / visibility_m, g = 0.85, step_m = 0.01, sum = 0;
    for (int i = 0; i < 20000; i++) {
        double along_m = (i + 0.5) * step_m;
        double to_lamp_m = hypot(gap_m * cos(angle_rad) - along_m, gap_m * sin(angle_rad));
        double turn = (gap_m * cos(angle_rad) - along_m) / to_lamp_m;
        double phase = (1 - g * g) / (4 * M_PI * pow(1 + g * g - 2 * g * turn, 1.5));
        sum += candela / pow(to_lamp_m, 2) * exp(-extinction * (to_lamp_m + along_m)) * extinction *
               phase * step_m;
    }
    return sum;
}

STUDIO_TEST(a_lamp_grows_the_halo_that_fog_scatters) {
    const char *lamp = "\"color\":\"white\",\"candela\":30000";
    studio_use_screen(studio, 320, 240, 10);
    double worst = 0;
    for (int away_px = 60; away_px <= 150; away_px += 45) {
        double shown = light_beside_lamp(studio, lamp, "visibility_m=120", away_px);
        double wanted = scattered_cd_m2(30000, 50, 120, away_px / studio_focal_px(studio));
        assert_error_within(shown * HORIZON_CD_M2 / EXPOSURE / wanted - 1, 0.25, &worst);
    }
    assert_near(light_beside_lamp(studio, lamp, "", 60), 0, 0.0005);
    print_message("halo: within %.0f%% of single scattering\n", 100 * worst);
}

STUDIO_TEST(only_a_lamp_too_bright_for_the_display_blooms_and_only_with_bloom_on) {
    const char *bright = "\"color\":\"white\",\"candela\":5000";
    studio_use_screen(studio, 320, 240, 10);
    double near = light_beside_lamp(studio, bright, "bloom=true", 10);
    double middle = light_beside_lamp(studio, bright, "bloom=true", 24);
    double far = light_beside_lamp(studio, bright, "bloom=true", 60);
    assert_true(near > 3 * middle && middle > 2 * far && far > 0.0003);
    assert_near(light_beside_lamp(studio, bright, "bloom=false", 10), 0, 0.0005);
    assert_near(light_beside_lamp(studio, "\"color\":\"white\",\"candela\":200", "bloom=true", 10),
                0, 0.0001);
}

// A face of 0.04 m2 is at the knee, 0.9 of white, with 0.9 * 3000 / 0.5 * 0.04 = 216 cd.
STUDIO_TEST(a_lamp_is_clipped_once_it_and_its_backdrop_pass_the_knee) {
    static const struct {
        const char *keys, *settings;
        bool clipped;
    } CASES[] = {{"\"color\":\"white\",\"candela\":210", "", false},
                 {"\"color\":\"white\",\"candela\":222", "", true},
                 {"\"color\":\"red\",\"candela\":50", "", true},
                 {"\"color\":\"white\",\"candela\":110", "contrast=0", true},
                 {"\"color\":\"white\",\"candela\":900,\"when\":\"braking\"", "", false}};
    studio_use_screen(studio, 320, 240, 10);
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        stage_lamp(studio, CASES[i].keys, CASES[i].settings);
        studio_shoot(studio, 0);
        assert_int_equal(renderer_frame_facts(studio->renderer).lamps_clipped, CASES[i].clipped);
    }
}

// The range of its light over the mean, as a lamp a third of a pixel wide drifts across pixels.
static double twinkle(Studio *studio, const char *keys, const char *settings) {
    stage_lamp(studio, keys, settings);
    double least = INFINITY, most = 0;
    for (int step = 0; step < 9; step++) {
        scene_at(&studio->stage, 0, 1.0 / 60, &studio->scene);
        Vec3 *at = &studio->scene.lights[0].at;
        *at = vec3_step(*at, vec3_add(studio->scene.eye.right, studio->scene.eye.up), step * 0.004);
        studio_draw(studio);
        double sum = sum_over(studio, around_lamp(studio, 0.3));
        least = fmin(least, sum), most = fmax(most, sum);
    }
    assert_true(least > 0.5);
    return (most - least) / (most + least);
}

STUDIO_TEST(a_lamp_smaller_than_a_pixel_neither_twinkles_nor_vanishes) {
    const char *dim = "\"size_m\":[0.01,0.01],\"color\":\"white\",\"candela\":8";
    const char *glaring = "\"size_m\":[0.01,0.01],\"candela\":300";
    studio_use_screen(studio, 320, 240, 10);
    double worst = 0;
    assert_error_within(twinkle(studio, dim, ""), 0.02, &worst);
    assert_error_within(twinkle(studio, glaring, ""), 0.02, &worst);
    assert_error_within(twinkle(studio, glaring, "bloom=true"), 0.02, &worst);
    assert_error_within(
        twinkle(studio, glaring, "time_of_day=night horizon_cd_m2=auto exposure=auto bloom=true"),
        0.02, &worst);
    stage_lamp(studio, dim, "");
    assert_near(candela_at(studio, 0), 8, 0.16);
    print_message("twinkle: within %.1f%%\n", 100 * worst);
}

typedef struct {
    double mean_candela;
    int flashes;
} Rhythm;

static Rhythm watch(Studio *studio, double seconds, int frames_per_s, double threshold_candela) {
    Rhythm rhythm = {0};
    int frames = (int)lround(seconds * frames_per_s);
    bool was_lit = false;
    for (int frame = 0; frame < frames; frame++) {
        double candela = candela_in_frame(studio, (double)frame / frames_per_s, 1.0 / frames_per_s);
        rhythm.mean_candela += candela / frames;
        rhythm.flashes += candela > threshold_candela && !was_lit;
        was_lit = candela > threshold_candela;
    }
    return rhythm;
}

STUDIO_TEST(flash_rate_and_mean_light_are_the_same_at_any_frame_rate) {
    // Over a turn, a beam of 30 degrees is near a Gaussian, whose area is 1.0645 times its width.
    static const struct {
        const char *keys;
        Rhythm in_half_a_second;
    } CASES[] = {
        {"\"flash\":{\"hz\":4,\"duty\":0.3}", {200 * 0.3, 2}},
        {"\"flash\":{\"pattern_ms\":[10,115]}", {200 * 0.08, 4}},
        {"\"flash\":{\"pattern_ms\":[10,80,10,400]}", {200 * 0.04, 2}},
        {"\"rotate_hz\":2,\"beam_deg\":30,\"phase\":0.5", {200 * 1.0645 * 30 / 360, 1}},
    };
    static const int RATES[] = {30, 60, 144};
    studio_use_screen(studio, 64, 96, 2);
    double worst = 0;
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        char keys[128];
        snprintf(keys, sizeof keys, "\"color\":\"white\",\"candela\":200,%s", CASES[i].keys);
        stage_lamp(studio, keys, "");
        for (size_t rate = 0; rate < COUNT_OF(RATES); rate++) {
            Rhythm seen = watch(studio, 0.5, RATES[rate], 20), wanted = CASES[i].in_half_a_second;
            assert_int_equal(seen.flashes, wanted.flashes);
            assert_error_within(seen.mean_candela / wanted.mean_candela - 1, 0.02, &worst);
        }
    }
    print_message("mean light at 30, 60 and 144 Hz: within %.1f%%\n", 100 * worst);
}

// The eye is 1.15 degrees below the lamp, which each aim allows for.
STUDIO_TEST(a_beam_falls_to_half_at_its_edge_and_a_panel_with_the_cosine) {
    static const struct {
        const char *keys;
        double share;
    } CASES[] = {{"\"beam_deg\":20", 1},
                 {"\"beam_deg\":20,\"aim_right_deg\":10", 0.5},
                 {"\"beam_deg\":20,\"aim_right_deg\":60", 0},
                 {"\"source\":\"directional\",\"aim_right_deg\":-60", 0.5},
                 {"\"source\":\"directional\",\"aim_right_deg\":120", 0}};
    studio_use_screen(studio, 64, 96, 2);
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        char keys[160];
        snprintf(keys, sizeof keys, "\"color\":\"white\",\"candela\":200,\"aim_up_deg\":-1.15,%s",
                 CASES[i].keys);
        stage_lamp(studio, keys, "");
        assert_near(candela_at(studio, 0), 200 * CASES[i].share, 3);
    }
}

STUDIO_TEST(a_brake_lamp_lights_from_the_onset_of_an_approach_alone) {
    const char *brake = "\"color\":\"white\",\"candela\":200,\"when\":\"braking\"";
    studio_use_screen(studio, 64, 96, 2);
    stage_lamp(studio, brake, "speed_delta_mph=-1");
    assert_near(candela_at(studio, -0.005), 0, 1);
    assert_near(candela_at(studio, 0), 200, 4);
    assert_near(candela_at(studio, 1.5), 0, 1);
    stage_lamp(studio, brake, "speed_delta_mph=1");
    assert_near(candela_at(studio, 0.5), 0, 1);
}

STUDIO_TEST(the_ground_hides_a_lamp_beyond_it) {
    studio_use_screen(studio, 320, 240, 20);
    stage_lamp(studio, "\"color\":\"red\",\"candela\":100", "");
    for (int sunk = 0; sunk < 2; sunk++) {
        scene_at(&studio->stage, 0, 1.0 / 60, &studio->scene);
        double up_m = sunk ? -2.2 : -0.2; // from the eye
        studio->scene.lights[0].at.z = studio->scene.eye.at.z + up_m;
        studio_draw(studio);
        Color seen = studio_color(studio, 160, (int)(120 + up_m * studio_focal_px(studio) / 50));
        assert_int_equal(seen.r > seen.g + 0.3, !sunk);
    }
}

STUDIO_TEST(a_street_lamp_glares_beside_the_vehicle_but_not_through_it) {
    studio_use_screen(studio, 320, 240, 10);
    stage_lamp(studio, "\"candela\":0", "bloom=true exposure=0.01 horizon_cd_m2=1");
    for (int beside = 0; beside < 2; beside++) {
        Scene *scene = &studio->scene;
        scene_at(&studio->stage, 0, 1.0 / 60, scene);
        scene->lights[scene->light_count++] =
            (Light){pose_to_world(&scene->eye, (Vec3){6 * beside, 100, 2}), .color = {1, 1, 1},
                    .candela = 1000};
        studio_draw(studio);
        double light = studio_luminance(studio, 160 + 110 * beside, 156);
        assert_true(beside ? light > 0.3 : light < 0.005);
    }
}

static double luminance_by_night(Studio *studio, const char *settings, PixelRect rect) {
    studio_stage(studio, "time_of_day=night bloom=false headlights=off flash_phase=0 %s", settings);
    studio_shoot(studio, 0);
    return studio_mean_luminance(studio, rect);
}

STUDIO_TEST(lamps_and_headlights_light_the_vehicle_and_the_road) {
    const PixelRect tailgate = {145, 135, 30, 20}, road_by_plow = {230, 68, 20, 6},
                    near_road = {150, 0, 20, 10};
    studio_use_screen(studio, 320, 240, 10);
    double dark = luminance_by_night(studio, "", tailgate);
    assert_true(luminance_by_night(studio, "lights=steady", tailgate) > 2 * dark);
    double low = luminance_by_night(studio, "headlights=low", tailgate);
    assert_true(low > 10 * dark);
    assert_true(luminance_by_night(studio, "headlights=high", tailgate) > 1.2 * low);
    assert_true(luminance_by_night(studio, "lights=steady", road_by_plow) >
                5 * luminance_by_night(studio, "", road_by_plow));
    assert_true(luminance_by_night(studio, "headlights=low", near_road) >
                3 * luminance_by_night(studio, "", near_road));
}

STUDIO_TEST(tape_shines_in_headlights_and_only_there) {
    const PixelRect chevrons = {145, 135, 30, 20};
    studio_use_screen(studio, 320, 240, 10);
    assert_true(luminance_by_night(studio, "headlights=low", chevrons) >
                3 * luminance_by_night(studio, "headlights=low reflective_tape=false", chevrons));
    assert_near(luminance_by_night(studio, "", chevrons),
                luminance_by_night(studio, "reflective_tape=false", chevrons), 1e-9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lamps_dim_by_allards_law),
        cmocka_unit_test(a_candela_is_as_bright_in_any_colour),
        cmocka_unit_test(lamps_are_as_bright_on_a_textured_model_made_by_others),
        cmocka_unit_test(a_lamp_grows_the_halo_that_fog_scatters),
        cmocka_unit_test(only_a_lamp_too_bright_for_the_display_blooms_and_only_with_bloom_on),
        cmocka_unit_test(a_lamp_is_clipped_once_it_and_its_backdrop_pass_the_knee),
        cmocka_unit_test(a_lamp_smaller_than_a_pixel_neither_twinkles_nor_vanishes),
        cmocka_unit_test(flash_rate_and_mean_light_are_the_same_at_any_frame_rate),
        cmocka_unit_test(a_beam_falls_to_half_at_its_edge_and_a_panel_with_the_cosine),
        cmocka_unit_test(a_brake_lamp_lights_from_the_onset_of_an_approach_alone),
        cmocka_unit_test(the_ground_hides_a_lamp_beyond_it),
        cmocka_unit_test(a_street_lamp_glares_beside_the_vehicle_but_not_through_it),
        cmocka_unit_test(lamps_and_headlights_light_the_vehicle_and_the_road),
        cmocka_unit_test(tape_shines_in_headlights_and_only_there),
    };
    return studio_run_on_both_back_ends(tests);
}
