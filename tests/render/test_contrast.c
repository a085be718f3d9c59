// The vehicle's contrast, measured on the pixels that the window would show.
#include <stdio.h>

#include "base/memory.h"
#include "render/studio.h"
#include "support/check.h"

#define TOLERANCE 0.005

static double contrast_at(Studio *studio, double time_s) {
    studio_shoot(studio, time_s);
    double horizon = studio_horizon(studio);
    return studio_vehicle_luminance(studio) / horizon - 1;
}

static const char *polarity_of(double contrast) {
    return contrast > 0 ? "lighter" : "darker";
}

static double koschmieder(double distance_m, double visibility_m) {
    return pow(0.05, distance_m / visibility_m);
}

// `settings` leave the air at its clearest and the gap at 50 m.
static double worst_over_range(Studio *studio, const char *settings) {
    static const double CONTRASTS[] = {-1, -0.6, -0.1, 0, 0.3, 0.7};
    double worst = 0;
    for (size_t i = 0; i < COUNT_OF(CONTRASTS); i++) {
        double wanted = CONTRASTS[i];
        studio_stage(studio, "%s contrast=%g polarity=%s", settings, fabs(wanted),
                     polarity_of(wanted));
        assert_error_within(contrast_at(studio, 0) - wanted * koschmieder(50, 1e5), TOLERANCE,
                            &worst);
    }
    return worst;
}

STUDIO_TEST(contrast_is_as_asked_for_any_paint) {
    static const char *const PAINTS[] = {"paint=orange",  "paint=white",   "paint=#000000",
                                         "paint=#0000ff", "paint=#ff0000", "paint=#00ff00"};
    studio_use_screen(studio, 480, 270, 15);
    double worst = 0;
    for (size_t i = 0; i < COUNT_OF(PAINTS); i++)
        worst = fmax(worst, worst_over_range(studio, PAINTS[i]));
    print_message("contrast, any paint: within %.4f\n", worst);
}

STUDIO_TEST(luminance_offset_is_added_to_the_signed_contrast_and_brings_no_pattern) {
    studio_use_screen(studio, 240, 136, 8);
    studio_stage(studio, "contrast=0.1 luminance_offset=0.25 contrast_at=eye visibility_m=300");
    assert_near(contrast_at(studio, 0), 0.15, TOLERANCE);
    studio_stage(studio, "contrast=0 luminance_offset=-0.2 exposure=0.25");
    assert_near(contrast_at(studio, 0), -0.2, TOLERANCE);
    studio_shoot(studio, 0);
    double *covered = studio_silhouette(studio), horizon = studio_horizon(studio);
    for (int i = 0; i < 240 * 136; i++)
        if (covered[i] > 0.999)
            assert_near(studio_luminance(studio, i % 240, i / 240) / horizon, 0.8, 0.03);
    free(covered);
}

STUDIO_TEST(contrast_is_as_asked_on_textured_models_made_by_others) {
    const char *models[] = {SHARED_FILE("outside/vehicles/car_taxi.gltf"),
                            SHARED_FILE("outside/vehicles/car_stationwagon.obj")};
    studio_use_screen(studio, 480, 270, 7);
    double worst = 0;
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        char settings[1024];
        snprintf(settings, sizeof settings, "vehicle=%s", studio_car(studio, models[i]));
        worst = fmax(worst, worst_over_range(studio, settings));
    }
    print_message("contrast, textured models: within %.4f\n", worst);
}

STUDIO_TEST(contrast_holds_at_any_size_and_gap) {
    static const struct {
        int width, height;
        double fov_deg, gap_m;
    } CASES[] = {{1280, 720, 40, 50}, {1280, 720, 40, 150}, {1280, 720, 40, 12},
                 {641, 361, 90, 25},  {300, 700, 10, 40},   {1920, 1080, 50, 50}};
    double worst = 0;
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        studio_use_screen(studio, CASES[i].width, CASES[i].height, CASES[i].fov_deg);
        studio_stage(studio, "contrast=0.5 gap_m=%g", CASES[i].gap_m);
        double wanted = -0.5 * koschmieder(CASES[i].gap_m, 1e5);
        assert_error_within(contrast_at(studio, 0) - wanted, TOLERANCE, &worst);
    }
    print_message("contrast, any size: within %.4f\n", worst);
}

// Land hides the horizon there, so it is taken from the straight road.
STUDIO_TEST(contrast_holds_on_the_bends_and_hills_of_the_highway) {
    studio_use_screen(studio, 640, 360, 25);
    studio_stage(studio, "contrast=0");
    studio_shoot(studio, 0);
    double horizon = studio_horizon(studio), worst = 0;
    for (int start_m = 500; start_m < 9000; start_m += 2000) {
        studio_stage(studio, "road=highway-10km start_m=%d contrast=0.4 visibility_m=2000",
                     start_m);
        studio_shoot(studio, 0);
        double contrast = studio_vehicle_luminance(studio) / horizon - 1;
        assert_error_within(contrast + 0.4 * koschmieder(50, 2000), TOLERANCE, &worst);
    }
    print_message("contrast, on the highway: within %.4f\n", worst);
}

// 10 mph for 3 s is 13.4112 m.
STUDIO_TEST(contrast_holds_where_contrast_at_says) {
    const double at_onset = koschmieder(50, 120), later = koschmieder(50 - 13.4112, 120);
    const struct {
        const char *place;
        double at_onset, later;
    } CASES[] = {{"plow", at_onset, later}, {"eye", 1, later / at_onset}, {"eye-held", 1, 1}};
    studio_use_screen(studio, 480, 270, 15);
    double worst = 0;
    for (size_t i = 0; i < 2 * COUNT_OF(CASES); i++) {
        double wanted = i % 2 ? 0.2 : -0.2;
        studio_stage(studio,
                     "contrast=0.2 polarity=%s contrast_at=%s visibility_m=120 speed_delta_mph=-10",
                     polarity_of(wanted), CASES[i / 2].place);
        assert_error_within(contrast_at(studio, 0) - wanted * CASES[i / 2].at_onset, TOLERANCE,
                            &worst);
        assert_error_within(contrast_at(studio, 3) - wanted * CASES[i / 2].later, TOLERANCE,
                            &worst);
    }
    print_message("contrast, each contrast_at: within %.4f\n", worst);
}

STUDIO_TEST(visibility_is_recovered_from_how_contrast_falls_with_distance) {
    static const double VISIBILITIES_M[] = {40, 80, 120, 300, 600, 2000};
    studio_use_screen(studio, 640, 360, 25);
    double worst = 0;
    for (size_t i = 0; i < COUNT_OF(VISIBILITIES_M); i++) {
        double gaps_m[] = {20, fmin(0.8 * VISIBILITIES_M[i], 150)}, contrasts[2];
        for (size_t k = 0; k < 2; k++) {
            studio_stage(studio, "contrast=0.9 gap_m=%g visibility_m=%g", gaps_m[k],
                         VISIBILITIES_M[i]);
            contrasts[k] = contrast_at(studio, 0);
        }
        double recovered_m = log(20) * (gaps_m[1] - gaps_m[0]) / log(contrasts[0] / contrasts[1]);
        assert_error_within(recovered_m / VISIBILITIES_M[i] - 1, 0.03, &worst);
    }
    print_message("visibility: within %.2f%%\n", 100 * worst);
}

STUDIO_TEST(bloom_and_exposure_leave_contrast_alone) {
    static const double EXPOSURES[] = {0.05, 0.2, 0.65, 0.9, 1};
    studio_use_screen(studio, 480, 270, 15);
    double worst = 0;
    for (size_t i = 0; i < COUNT_OF(EXPOSURES); i++) {
        studio_stage(studio, "contrast=0.3 exposure=%g bloom=%s", EXPOSURES[i],
                     i % 2 ? "true" : "false");
        assert_error_within(contrast_at(studio, 0) + 0.3 * koschmieder(50, 1e5), TOLERANCE, &worst);
        assert_near(studio_horizon(studio) / EXPOSURES[i], 1, 0.01);
    }
    print_message("contrast, any exposure: within %.4f\n", worst);
}

// One grey level at the horizon is a contrast of 0.012.
STUDIO_TEST(steps_finer_than_one_grey_level_exist) {
    studio_use_screen(studio, 480, 270, 15);
    const char *box = studio_box(studio, 2.5, 3);
    double worst = 0;
    for (int step = 0; step <= 12; step++) {
        studio_stage(studio, "vehicle=%s contrast=%g", box, 0.001 * step);
        studio_shoot(studio, 0);
        double face = studio_mean_luminance(studio, (PixelRect){210, 140, 60, 50});
        assert_error_within(face / studio_horizon(studio) - 1 + 0.001 * step, 0.0008, &worst);
    }
    print_message("contrast, in steps of 0.001: within %.4f\n", worst);
}

STUDIO_TEST(the_paints_own_contrast_is_stored_as_the_screen_shows_it) {
    studio_use_screen(studio, 480, 270, 15);
    studio_stage(studio, "paint=white");
    studio_shoot(studio, 0);
    assert_true(studio_mean_luminance(studio, (PixelRect){220, 180, 40, 2}) > 0.3);
    double white = contrast_at(studio, 0);
    assert_near(white, -studio->stage.params.contrast, TOLERANCE);
    studio_stage(studio, "paint=black");
    double black = contrast_at(studio, 0);
    assert_near(black, -studio->stage.params.contrast, TOLERANCE);
    assert_true(black < white - 0.1);
}

// A projector: each primary has its own power law and strength, over a black of 2%.
static DisplayCurves projector_curves(void) {
    static const double GAMMAS[] = {1.8, 2.6, 2.2}, SHARES[] = {0.3, 0.58, 0.12};
    DisplayCurves curves = display_curves_srgb();
    for (int primary = 0; primary < 3; primary++)
        for (int code = 0; code < DISPLAY_CURVE_POINTS; code++)
            curves.luminance[primary][code] =
                (float)(SHARES[primary] * (0.02 + 0.98 * pow(code / 255.0, GAMMAS[primary])));
    return curves;
}

STUDIO_TEST(contrast_is_true_of_a_calibrated_displays_own_light) {
    static const char *const PAINTS[] = {"orange", "#0000ff", "#ff0000", "#00ff00"};
    static const double CONTRASTS[] = {-0.8, -0.3, 0, 0.3};
    DisplayCurves curves = projector_curves();
    studio_use(studio, (RendererDef){480, 270, 15, .curves = &curves});
    double worst = 0;
    for (size_t i = 0; i < COUNT_OF(PAINTS) * COUNT_OF(CONTRASTS); i++) {
        double wanted = CONTRASTS[i % COUNT_OF(CONTRASTS)];
        studio_stage(studio, "paint=%s contrast=%g polarity=%s exposure=0.5",
                     PAINTS[i / COUNT_OF(CONTRASTS)], fabs(wanted), polarity_of(wanted));
        assert_error_within(contrast_at(studio, 0) - wanted * koschmieder(50, 1e5), TOLERANCE,
                            &worst);
        assert_near(studio_horizon(studio), 0.5, 0.002);
    }
    print_message("contrast, calibrated display: within %.4f\n", worst);
}

STUDIO_TEST(the_blank_field_is_the_horizon) {
    studio_use_screen(studio, 480, 270, 15);
    studio_stage(studio, "exposure=0.3");
    renderer_draw_blank(studio->renderer, &studio->stage);
    renderer_read_pixels(studio->renderer, studio->codes);
    assert_near(studio_mean_luminance(studio, (PixelRect){0, 0, 480, 270}), 0.3, 0.001);
}

// In thick fog all that surrounds the plow is the horizon.
STUDIO_TEST(surround_contrast_in_fog_is_the_contrast_at_the_eye_whatever_the_lamps) {
    studio_use_screen(studio, 480, 270, 15);
    studio_stage(studio, "contrast=1 visibility_m=60 lights=steady road_surface=covered");
    studio_shoot(studio, 0);
    assert_near(renderer_measure_surround_contrast(studio->renderer, &studio->scene),
                -koschmieder(50, 60), 0.02);
}

STUDIO_TEST(surround_contrast_is_against_what_is_really_around_the_vehicle) {
    studio_use_screen(studio, 480, 270, 15);
    studio_stage(studio, "vehicle=%s contrast=0.2 road_surface=bare", studio_box(studio, 2.5, 3));
    studio_shoot(studio, 0);
    // The box spans 194.4 to 285.6 across and 91.2 to 200.6 up, and the margin is 23 pixels.
    PixelRect box = {194, 91, 92, 110}, all = {171, 68, 138, 156};
    double around = (studio_mean_luminance(studio, all) * 138 * 156 -
                     studio_mean_luminance(studio, box) * 92 * 110) /
                    (138 * 156 - 92 * 110);
    double wanted = 0.8 * studio_horizon(studio) / around - 1;
    assert_true(fabs(wanted + 0.2) > 0.02);
    assert_near(renderer_measure_surround_contrast(studio->renderer, &studio->scene), wanted,
                0.003);

    studio->scene.vehicle.at.z = 1000;
    assert_true(isnan(renderer_measure_surround_contrast(studio->renderer, &studio->scene)));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(contrast_is_as_asked_for_any_paint),
        cmocka_unit_test(luminance_offset_is_added_to_the_signed_contrast_and_brings_no_pattern),
        cmocka_unit_test(contrast_is_as_asked_on_textured_models_made_by_others),
        cmocka_unit_test(contrast_holds_at_any_size_and_gap),
        cmocka_unit_test(contrast_holds_on_the_bends_and_hills_of_the_highway),
        cmocka_unit_test(contrast_holds_where_contrast_at_says),
        cmocka_unit_test(visibility_is_recovered_from_how_contrast_falls_with_distance),
        cmocka_unit_test(bloom_and_exposure_leave_contrast_alone),
        cmocka_unit_test(steps_finer_than_one_grey_level_exist),
        cmocka_unit_test(the_paints_own_contrast_is_stored_as_the_screen_shows_it),
        cmocka_unit_test(contrast_is_true_of_a_calibrated_displays_own_light),
        cmocka_unit_test(the_blank_field_is_the_horizon),
        cmocka_unit_test(surround_contrast_in_fog_is_the_contrast_at_the_eye_whatever_the_lamps),
        cmocka_unit_test(surround_contrast_is_against_what_is_really_around_the_vehicle),
    };
    return studio_run_on_both_back_ends(tests);
}
