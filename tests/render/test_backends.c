// The two back ends draw one picture, and cpu's owes nothing to its threads or to earlier frames.
// Also run under ThreadSanitizer.
#include <stdio.h>

#include "base/memory.h"
#include "base/random.h"
#include "render/scenery.h"
#include "support/check.h"

enum { WIDTH = 403, HEIGHT = 227, CODES = 3 * WIDTH * HEIGHT };

static const char *const BUSY_SCENES[] = {
    "road=highway-10km start_m=1966 gap_m=25 lights=standard time_of_day=10 cloud_cover=0.4",
    ("road=highway-10km start_m=300 gap_m=20 lights=standard time_of_day=night snow_mm_h=4 "
     "plume=0.4 "
     "wetness=1 street_lamps=true wind_field=building-gap visibility_m=300"),
    "gap_m=9 snow_mm_h=6 flake_blending=sorted lights=steady visibility_m=200",
};

static void shoot_busy(Studio *studio, size_t scene) {
    studio_stage(studio, "speed_delta_mph=1 flash_phase=0.1 %s", BUSY_SCENES[scene]);
    studio_shoot(studio, 0.1);
}

// The largest difference between two ways of drawing the busy scenes.
static double rms_codes_between(Studio *studio, RendererDef first, RendererDef second) {
    uint8_t *codes[COUNT_OF(BUSY_SCENES)];
    double worst = 0;
    studio_use(studio, first);
    for (size_t i = 0; i < COUNT_OF(BUSY_SCENES); i++) {
        shoot_busy(studio, i);
        codes[i] = studio_copy_codes(studio);
    }
    studio_use(studio, second);
    for (size_t i = 0; i < COUNT_OF(BUSY_SCENES); i++) {
        shoot_busy(studio, i);
        worst = fmax(worst, studio_rms_codes_from(studio, codes[i]));
        free(codes[i]);
    }
    return worst;
}

static const RendererDef SCREEN = {WIDTH, HEIGHT, 40, .flakes = 10000, .backend = BACKEND_CPU};

STUDIO_TEST(the_picture_is_the_same_to_the_bit_on_any_number_of_threads) {
    RendererDef one = SCREEN, five = SCREEN;
    one.threads = 1, five.threads = 5;
    assert_near(rms_codes_between(studio, one, five), 0, 0);
}

STUDIO_TEST(the_portable_kernels_differ_from_the_wide_ones_only_in_rounding) {
    RendererDef portable = SCREEN, wide = SCREEN;
    portable.lanes = 4;
    for (wide.lanes = 8; wide.lanes <= 16; wide.lanes *= 2)
        assert_near(rms_codes_between(studio, wide, portable), 0, 0.3);
}

// The vehicle stands still on the screen before the onset, and its samples are then kept.
STUDIO_TEST(a_frame_owes_nothing_to_the_frames_before_it) {
    static const double TIMES_S[] = {-0.9, -0.8, 0.5};
    static const char *const SCENES[] = {
        "gap_m=15", "gap_m=15 snow_mm_h=5 plume=0.4 wind_field=building-gap",
        "gap_m=15 time_of_day=night street_lamps=true lights=standard"};
    studio_use(studio, SCREEN);
    for (size_t i = 0; i < COUNT_OF(SCENES) * COUNT_OF(TIMES_S); i++) {
        double time_s = TIMES_S[i % COUNT_OF(TIMES_S)];
        studio_stage(studio, "foreperiod_s=2 timeout_s=1 %s", SCENES[i / COUNT_OF(TIMES_S)]);
        studio_shoot(studio, time_s);
        uint8_t *direct = studio_copy_codes(studio);
        studio_shoot(studio, 1);
        scene_hide_vehicle(&studio->scene);
        studio_draw(studio);
        studio_shoot(studio, -1);
        studio_shoot(studio, time_s);
        assert_memory_equal(direct, studio->codes, CODES);
        free(direct);
    }
}

// Each back end has a pattern of its own, of 16 or 17 samples, so they round an edge differently.
STUDIO_TEST(both_draw_the_same_vehicle) {
    static const char *const SCENES[] = {
        "gap_m=50", "gap_m=200 contrast=1", "gap_m=14 time_of_day=night lights=standard",
        "gap_m=5 eye_height_m=3.5 time_of_day=10 cloud_cover=0", // past the screen's edge
        "gap_m=20 vehicle=car contrast=0.2"};
    double *by_gl[COUNT_OF(SCENES)];
    for (Backend backend = BACKEND_GL; backend <= BACKEND_CPU; backend++) {
        studio_use(studio, (RendererDef){WIDTH, HEIGHT, 20, .backend = backend});
        for (size_t i = 0; i < COUNT_OF(SCENES); i++) {
            studio_stage(studio, "speed_delta_mph=1 %s", SCENES[i]);
            studio_shoot(studio, 0.37);
            if (backend == BACKEND_GL) {
                by_gl[i] = studio_luminances(studio);
                continue;
            }
            double *shares = studio_silhouette(studio), sum = 0, squares = 0, count = 0;
            for (int pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
                if (shares[pixel] <= 0) continue;
                double difference =
                    studio_luminance(studio, pixel % WIDTH, pixel / WIDTH) - by_gl[i][pixel];
                assert_near(difference, 0, 2.0 / 17);
                sum += difference, squares += difference * difference, count++;
            }
            assert_true(count > 100);
            assert_near(sum / count, 0, 0.001);
            assert_near(sqrt(squares / count), 0, 0.25 / 16); // a quarter of a sample
            free(shares);
            free(by_gl[i]);
        }
    }
}

static const char *one_of(Random *random, const char *const *words, size_t count) {
    return words[(size_t)random_between(random, 0, (double)count - 0.001)];
}
#define ONE_OF(random, ...)                                                                        \
    one_of(random, (const char *const[]){__VA_ARGS__},                                             \
           COUNT_OF(((const char *const[]){__VA_ARGS__})))

// One in three is seen by a camera that has left the subject's seat.
static void shoot_random(Studio *studio, uint32_t seed) {
    Random random = random_stream(seed, "scene");
    char words[512];
    int length = snprintf(words, sizeof words,
                          "speed_delta_mph=0 flash_phase=0.1 road=highway-10km start_m=2000");
    const struct {
        const char *name;
        double low, high;
    } DRAWN[] = {{"gap_m", 8, 80},
                 {"time_of_day", 0, 24},
                 {"eye_height_m", 0.5, 3},
                 {"moon", 0, 1},
                 {"snow_depth_cm", 0, 40}};
    for (size_t i = 0; i < COUNT_OF(DRAWN); i++)
        length += snprintf(words + length, sizeof words - (size_t)length, " %s=%.2f", DRAWN[i].name,
                           random_between(&random, DRAWN[i].low, DRAWN[i].high));
    const char *air =
        ONE_OF(&random, "cloud_cover=0", "cloud_cover=0.5", "visibility_m=90", "veil=0.5",
               "snow_mm_h=3 plume=0.5 visibility_m=200", "rain_mm_h=9 visibility_m=900");
    const char *ground =
        ONE_OF(&random, "wetness=0", "wetness=1 road_surface=bare", "road_surface=covered",
               "wetness=0.6 street_lamps=true", "road=straight wind_field=building-gap");
    const char *lamps =
        ONE_OF(&random, "lights=standard", "lights=outline-bars headlights=high", "vehicle=car");
    studio_stage(studio, "%s %s %s %s", words, air, ground, lamps);
    scene_at(&studio->stage, 0, 1.0 / 60, &studio->scene);
    if (seed % 3 == 2) {
        Pose *eye = &studio->scene.eye;
        eye->at =
            vec3_step(eye->at, eye->forward, random_between(&random, 0, 1.2 * studio->scene.gap_m));
        eye->at = vec3_step(eye->at, eye->right, -3);
        double right_rad = random_between(&random, -M_PI, M_PI);
        scenery_turn_eye(studio, right_rad, random_between(&random, -0.6, 0.9));
    }
    studio_draw(studio);
    assert_false(renderer_frame_is_broken(studio->renderer));
}

STUDIO_TEST(random_scenes_have_no_nan_and_agree_within_two_codes) {
    enum { MOST = 300 };
    uint32_t count = getenv("PLOWLAB_LONG_TESTS") ? MOST : 12;
    uint8_t *by_gl[MOST];
    double worst = 0;
    for (Backend backend = BACKEND_GL; backend <= BACKEND_CPU; backend++) {
        studio_use(studio, (RendererDef){640, 360, 40, .flakes = 5000, .backend = backend});
        for (uint32_t seed = 0; seed < count; seed++) {
            shoot_random(studio, seed);
            if (backend == BACKEND_GL) {
                by_gl[seed] = studio_copy_codes(studio);
                continue;
            }
            assert_error_within(studio_rms_codes_from(studio, by_gl[seed]), 2, &worst);
            free(by_gl[seed]);
        }
    }
    print_message("gl against cpu in %u random scenes: at most %.2f codes RMS\n", count, worst);
}

// At this height a lamp's reflection lies exactly along the line of sight.
STUDIO_TEST(a_glint_at_a_grazing_angle_leaves_no_black_pixel) {
    for (Backend backend = BACKEND_GL; backend <= BACKEND_CPU; backend++) {
        studio_use(studio, (RendererDef){320, 180, 6.94, .backend = backend});
        studio_stage(
            studio,
            "gap_m=25 eye_height_m=1.5 wetness=1 road_surface=bare lights=standard timeout_s=2");
        for (int frame = 0; frame < 120; frame += getenv("PLOWLAB_LONG_TESTS") ? 1 : 6) {
            studio_shoot(studio, 0.0167 * frame);
            assert_false(renderer_frame_is_broken(studio->renderer));
        }
    }
}

STUDIO_TEST(both_draw_the_same_overlay_and_encode_alike_for_a_measured_display) {
    DisplayCurves curves = display_curves_srgb();
    const float SHARES[3] = {0.26F, 0.62F, 0.12F};
    for (int channel = 0; channel < 3; channel++) {
        for (int code = 0; code < DISPLAY_CURVE_POINTS; code++)
            curves.luminance[channel][code] =
                SHARES[channel] * (0.002F + 0.998F * powf((float)code / 255, 1.9F));
        for (int i = 0; i < 3; i++)
            curves.from_srgb[channel][i] = i == channel ? 0.8F : i == (channel + 1) % 3 ? 0.2F : 0;
    }
    RendererDef cpu = SCREEN, gl = SCREEN;
    gl.backend = BACKEND_GL;
    cpu.curves = gl.curves = &curves;
    cpu.fov_deg = gl.fov_deg = 25;
    assert_near(rms_codes_between(studio, cpu, gl), 0, 2);
    cpu.curves = gl.curves = NULL;
    cpu.overlay = gl.overlay = true;
    cpu.veil = gl.veil = 0.3;
    // At night an overlay is lit flakes on black, where a code is the least light.
    assert_near(rms_codes_between(studio, cpu, gl), 0, 3);
}

int main(void) {
    const struct CMUnitTest on_cpu[] = {
        cmocka_unit_test(the_picture_is_the_same_to_the_bit_on_any_number_of_threads),
        cmocka_unit_test(the_portable_kernels_differ_from_the_wide_ones_only_in_rounding),
        cmocka_unit_test(a_frame_owes_nothing_to_the_frames_before_it),
    };
    const struct CMUnitTest on_both[] = {
        cmocka_unit_test(both_draw_the_same_vehicle),
        cmocka_unit_test(random_scenes_have_no_nan_and_agree_within_two_codes),
        cmocka_unit_test(a_glint_at_a_grazing_angle_leaves_no_black_pixel),
        cmocka_unit_test(both_draw_the_same_overlay_and_encode_alike_for_a_measured_display),
    };
    return cmocka_run_group_tests(on_cpu, studio_set_up, studio_tear_down) +
           (studio_tests_gl() ? cmocka_run_group_tests(on_both, studio_set_up, studio_tear_down)
                              : 0);
}
