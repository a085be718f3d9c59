// Falling snow and the plume, measured on pixels.
#include "base/memory.h"
#include "render/studio.h"
#include "support/check.h"

enum { WIDTH = 320, HEIGHT = 180, PIXELS = WIDTH * HEIGHT };

static void use(Studio *studio, double fov_deg, int flakes) {
    studio_use(studio, (RendererDef){WIDTH, HEIGHT, fov_deg, .flakes = flakes});
}

// Over the pixels that the vehicle fills, and the frames of five seconds at a steady gap.
static double mean_contrast(Studio *studio, int frames) {
    double light = 0, count = 0, *shares = NULL;
    for (int frame = 0; frame < frames; frame++) {
        studio_shoot(studio, 5.0 * frame / frames);
        if (!shares || !road_is_bare(studio->stage.road)) { // on the straight it stands still
            free(shares);
            shares = studio_silhouette(studio);
        }
        for (int i = 0; i < PIXELS; i++) {
            if (shares[i] < 1) continue;
            light += studio_luminance(studio, i % WIDTH, i / WIDTH);
            count++;
        }
    }
    free(shares);
    return light / count / studio->stage.params.exposure - 1;
}

STUDIO_TEST(flakes_and_haze_together_keep_koschmieders_law_at_any_budget) {
    static const struct {
        Backend backend;
        int flakes, frames;
    } RIGS[] = {{BACKEND_CPU, 0, 1},
                {BACKEND_CPU, 1000, 6},
                {BACKEND_CPU, 30000, 6},
                {BACKEND_CPU, 400000, 3},
                {BACKEND_GL, 20000, 4}};
    static const struct {
        const char *weather;
        double gap_m, visibility_m;
    } CASES[] = {{"snow_mm_h=5", 40, 224},
                 {"snow_mm_h=20 wind_mps=12 wind_from_deg=80", 20, 76},
                 {"snow_mm_h=2", 50, 100},
                 {"snow_mm_h=10", 30, 2000}, // visibility wins
                 {"snow_mm_h=1 rain_mm_h=30", 30, 400}};
    double worst = 0;
    for (size_t rig = 0; rig < COUNT_OF(RIGS); rig++) {
        if (RIGS[rig].backend != studio->backend) continue;
        use(studio, 14, RIGS[rig].flakes);
        for (size_t i = 0; i < COUNT_OF(CASES); i++) {
            studio_stage(studio, "speed_delta_mph=0 contrast=1 gap_m=%g visibility_m=%g %s",
                         CASES[i].gap_m, CASES[i].visibility_m, CASES[i].weather);
            double expected = -pow(0.05, CASES[i].gap_m / CASES[i].visibility_m);
            assert_error_within(mean_contrast(studio, RIGS[rig].frames) - expected, 0.02, &worst);
        }
    }
    print_message("contrast in falling snow: worst error %.4f\n", worst);
}

STUDIO_TEST(the_plume_removes_its_share_of_the_contrast_over_five_seconds) {
    static const struct {
        double plume;
        const char *rest;
    } CASES[] = {{0.1, "gap_m=50 contrast=1"},
                 {0.4, "gap_m=40"},
                 {0.4, "gap_m=40 contrast=0.3"},
                 {0.8, "gap_m=50 contrast=0.1"},
                 {0.8, "gap_m=50 contrast=0.1 wind_mps=8 wind_from_deg=70"},
                 {0.4, "gap_m=40 contrast=0.1 polarity=lighter"},
                 {0.7, "gap_m=15 contrast=0.8"},
                 {0.95, "gap_m=50 contrast=1"},
                 {0.5, "gap_m=60 wind_mps=15 wind_from_deg=90"},
                 {0.5, "gap_m=30 wind_mps=35 wind_from_deg=-90"},
                 {0.5, "gap_m=30 wind_mps=20 wind_from_deg=0"},
                 {0.5, "gap_m=30 wind_mps=25 wind_from_deg=180"},
                 {0.5, "gap_m=30 plow_speed_mph=10"},
                 {0.5, "gap_m=30 rain_mm_h=5"},
                 {0.5, "gap_m=45 road=highway-10km start_m=2500"},
                 {0.5, "gap_m=30 contrast=0.3 polarity=lighter"}};
    double worst = 0;
    use(studio, 20, 10000);
    // Both back ends take their cloud from the same code, and software OpenGL is slow.
    size_t step = studio->backend == BACKEND_GL && !getenv("PLOWLAB_LONG_TESTS") ? 4 : 1;
    for (size_t i = 0; i < COUNT_OF(CASES); i += step) {
        studio_stage(studio, "speed_delta_mph=0 %s", CASES[i].rest);
        double clear = mean_contrast(studio, 1);
        studio_stage(studio, "speed_delta_mph=0 plume=%g %s", CASES[i].plume, CASES[i].rest);
        assert_error_within(1 - mean_contrast(studio, 20) / clear - CASES[i].plume, 0.05, &worst);
    }
    print_message("share that the plume removes: worst error %.4f\n", worst);
}

// Snow and plume were planned for a gap of 45 m, at 20 m/s.
STUDIO_TEST(snow_and_plume_take_their_shares_wherever_the_subject_has_driven) {
    const char *const SET = "speed_delta_mph=0 contrast=1 gap_m=45 start_m=500";
    const double GAPS_M[] = {4, 20, 120}, PLOW_MPS = 45 * 0.44704;
    double worst_snow = 0, worst_plume = 0;
    for (size_t i = 0; i < COUNT_OF(GAPS_M); i++) {
        double gap_m = GAPS_M[i], offset_m = i % 2 ? 0.02 * gap_m : 0;
        use(studio, fmin(600 / gap_m, 90), 5000);
        studio_stage(studio, "%s snow_mm_h=5 visibility_m=224", SET);
        // From a stand to twice the plow's speed, seen at that gap alone.
        studio_drive(studio, gap_m, 20 * (double)i, offset_m);
        assert_error_within(mean_contrast(studio, 1) + pow(0.05, gap_m / 224), 0.03, &worst_snow);
        studio_stage(studio, "%s plume=0.5", SET);
        studio_drive(studio, gap_m, PLOW_MPS, offset_m);
        double share = 1 + mean_contrast(studio, 10);
        if (gap_m < 10) // inside the cloud, with most of it behind the eye
            assert_near(share, 0.2, 0.15);
        else
            assert_error_within(share - 0.5, 0.05, &worst_plume);
    }
    print_message("driven: worst error %.4f in snow, %.4f in the plume\n", worst_snow, worst_plume);
}

STUDIO_TEST(flakes_darken_a_bright_lamp_unless_they_are_additive) {
    const char *panel = scratch_write(&studio->scratch, "panel.json",
                                      "{\"lamps\": [{\"at\": [0, 1.2], \"size_m\": [1, 1], "
                                      "\"color\": \"white\", \"candela\": 15000}]}");
    use(studio, 10, 20000);
    double darkest[2] = {1, 1}, clear = 0;
    for (int i = 0; i < 3; i++) {
        studio_stage(studio,
                     "gap_m=15 plow_speed_mph=0 speed_delta_mph=0 exposure=0.1 bloom=false "
                     "visibility_m=150 lights=%s %s",
                     panel,
                     (const char *[]){"snow_mm_h=8", "snow_mm_h=8 flake_blending=additive", ""}[i]);
        studio_shoot(studio, 0);
        for (int x = WIDTH / 2 - 40; x < WIDTH / 2 + 40 && i < 2; x++)
            darkest[i] = fmin(darkest[i], studio_luminance(studio, x, HEIGHT / 2));
        clear = studio_luminance(studio, WIDTH / 2, HEIGHT / 2);
    }
    assert_true(darkest[0] < 0.8 * clear);
    assert_true(darkest[1] > 0.99 * clear);
}

// Of a patch of air over the vehicle.
static Color air_color(const Studio *studio) {
    Color sum = {0};
    for (int y = HEIGHT - 30; y < HEIGHT - 10; y++)
        for (int x = WIDTH / 2 - 40; x < WIDTH / 2 + 40; x++)
            sum = color_add(sum, studio_color(studio, x, y));
    return color_scale(sum, 1.0 / (20 * 80));
}

STUDIO_TEST(at_night_the_cloud_pulses_amber_and_the_headlights_wall_up) {
    static const char NIGHT[] = "time_of_day=night horizon_cd_m2=0.05 exposure=0.012 gap_m=30 "
                                "speed_delta_mph=0 bloom=false";
    use(studio, 30, 10000);
    studio_stage(studio, "%s plume=0.5 headlights=off lights=standard flash_phase=0", NIGHT);
    studio_shoot(studio, 0.48);
    Color lit = air_color(studio);
    studio_shoot(studio, 0.51);
    assert_true(color_luminance(lit) > 3 * color_luminance(air_color(studio)));
    assert_true(lit.r > 3 * lit.g && lit.g > 2 * lit.b);

    double wall[3];
    for (int i = 0; i < 3; i++) {
        studio_stage(studio, "%s snow_mm_h=5 visibility_m=224 headlights=%s", NIGHT,
                     (const char *[]){"off", "low", "high"}[i]);
        studio_shoot(studio, 0);
        wall[i] = color_luminance(air_color(studio));
    }
    assert_true(wall[1] > 1.5 * wall[0] && wall[2] > 2 * wall[1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(flakes_and_haze_together_keep_koschmieders_law_at_any_budget),
        cmocka_unit_test(the_plume_removes_its_share_of_the_contrast_over_five_seconds),
        cmocka_unit_test(snow_and_plume_take_their_shares_wherever_the_subject_has_driven),
        cmocka_unit_test(flakes_darken_a_bright_lamp_unless_they_are_additive),
        cmocka_unit_test(at_night_the_cloud_pulses_amber_and_the_headlights_wall_up),
    };
    return studio_run_on_both_back_ends(tests);
}
