// What contrast control does to the vehicle's colours, pattern and shadow.
#include "base/memory.h"
#include "render/studio.h"
#include "support/check.h"

STUDIO_TEST(at_contrast_0_no_tyre_pattern_or_shadow_shows_in_luminance) {
    studio_use_screen(studio, 480, 270, 15);
    studio_stage(studio, "contrast=0");
    studio_shoot(studio, 0);
    double horizon = studio_horizon(studio), worst = 0;
    double *shares = studio_silhouette(studio), *with = studio_luminances(studio);
    studio->scene.vehicle.at.z = 1000;
    studio_draw(studio);
    double *without = studio_luminances(studio);
    for (int i = 0; i < 480 * 270; i++) {
        double wanted = shares[i] * horizon + (1 - shares[i]) * without[i];
        bool inside_or_out = shares[i] == 0 || shares[i] == 1;
        if (inside_or_out) assert_error_within((with[i] - wanted) / horizon, 0.025, &worst);
    }
    print_message("contrast 0, any one pixel: within %.4f\n", worst);
    free(without);
    free(with);
    free(shares);
}

typedef struct {
    double pattern, shadow;
} Marks;

// The spread of luminance over the chevrons, and the share of light lost just behind the wheels.
static Marks marks_at(Studio *studio, double contrast) {
    studio_stage(studio, "contrast=%g gap_m=25 road_surface=covered", contrast);
    studio_shoot(studio, 0);
    double least = INFINITY, most = 0;
    for (int x = 200; x < 280; x++) {
        double light = studio_mean_luminance(studio, (PixelRect){x, 185, 2, 2});
        least = fmin(least, light), most = fmax(most, light);
    }
    PixelRect road = {225, 48, 30, 4};
    double shaded = studio_mean_luminance(studio, road);
    studio->scene.vehicle.at.z = 1000;
    studio_draw(studio);
    return (Marks){most - least, 1 - shaded / studio_mean_luminance(studio, road)};
}

STUDIO_TEST(pattern_and_shadow_fade_in_step_with_contrast) {
    studio_use_screen(studio, 480, 270, 15);
    Marks strong = marks_at(studio, 0.4), weak = marks_at(studio, 0.1);
    assert_true(strong.pattern > 0.1 && strong.shadow > 0.1);
    assert_near(weak.pattern / strong.pattern, 0.25, 0.04);
    assert_near(weak.shadow / strong.shadow, 0.25, 0.04);
}

STUDIO_TEST(at_other_hours_the_vehicle_keeps_its_reflectance) {
    studio_use_screen(studio, 480, 270, 15);
    double ratios[2];
    for (int sunny = 0; sunny < 2; sunny++) {
        double luminances[2];
        for (int dark = 0; dark < 2; dark++) {
            studio_stage(studio, "vehicle=%s contrast=%g headlights=off %s",
                         studio_box(studio, 2.5, 3), dark ? 0.9 : 0.7,
                         sunny ? "time_of_day=9 cloud_cover=0 exposure=0.2" : "time_of_day=dusk");
            studio_shoot(studio, 0);
            luminances[dark] = studio_vehicle_luminance(studio);
        }
        ratios[sunny] = luminances[1] / luminances[0];
    }
    assert_near(ratios[0], 0.1 / 0.3, 0.01);
    assert_near(ratios[1], 0.1 / 0.3, 0.01);
}

// The angle around the grey axis, which mixing with grey leaves alone.
static double hue_deg(Color c) {
    return atan2(sqrt(3) * (c.g - c.b), 2 * c.r - c.g - c.b) * 180 / M_PI;
}

static double saturation(Color c) {
    return 1 - fmin(c.r, fmin(c.g, c.b)) / fmax(c.r, fmax(c.g, c.b));
}

// The painted rail over the tailgate, to an eye that has adapted to the horizon's colour.
static Color paint_as_shown(Studio *studio, const char *paint, double contrast) {
    studio_stage(studio, "paint=%s contrast=%g polarity=%s", paint, fabs(contrast),
                 contrast > 0 ? "lighter" : "darker");
    studio_shoot(studio, 0);
    int y = (int)(135 + (2.46 - 1.2) * studio_focal_px(studio) / 50);
    Color sum = {0}, sky = {0};
    for (int x = 0; x < 40; x++) {
        sum = color_add(sum, studio_color(studio, 220 + x, y));
        sky = color_add(sky, studio_color(studio, x, y));
    }
    return (Color){sum.r / sky.r, sum.g / sky.g, sum.b / sky.b};
}

STUDIO_TEST(paint_keeps_its_hue_and_only_saturation_gives_way) {
    static const struct {
        const char *paint;
        double hue_deg;
    } CASES[] = {{"#ff0000", 0}, {"#00ff00", 120}, {"#0000ff", -120}, {"#ffff00", 60}};
    studio_use_screen(studio, 480, 270, 15);
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Color dark = paint_as_shown(studio, CASES[i].paint, -0.8);
        Color light = paint_as_shown(studio, CASES[i].paint, 0.3);
        assert_near(hue_deg(dark), CASES[i].hue_deg, 3);
        assert_near(hue_deg(light), CASES[i].hue_deg, 3);
        assert_true(saturation(dark) > 0.5);
        assert_true(saturation(light) > 0.2);
    }
}

STUDIO_TEST(paints_at_one_contrast_share_their_pattern_of_light_and_dark) {
    static const char *const PAINTS[] = {"white", "#000000", "yellow", "green"};
    studio_use_screen(studio, 480, 270, 15);
    const PixelRect rail = {220, 180, 40, 2};
    studio_stage(studio, "paint=orange contrast=0.5");
    studio_shoot(studio, 0);
    double orange = studio_mean_luminance(studio, rail);
    for (size_t i = 0; i < COUNT_OF(PAINTS); i++) {
        studio_stage(studio, "paint=%s contrast=0.5", PAINTS[i]);
        studio_shoot(studio, 0);
        assert_near(studio_mean_luminance(studio, rail), orange, 0.003);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(at_contrast_0_no_tyre_pattern_or_shadow_shows_in_luminance),
        cmocka_unit_test(pattern_and_shadow_fade_in_step_with_contrast),
        cmocka_unit_test(at_other_hours_the_vehicle_keeps_its_reflectance),
        cmocka_unit_test(paint_keeps_its_hue_and_only_saturation_gives_way),
        cmocka_unit_test(paints_at_one_contrast_share_their_pattern_of_light_and_dark),
    };
    return studio_run_on_both_back_ends(tests);
}
