#include "support/check.h"

#include <stdio.h>

#include "render/scenery.h"

enum { WIDTH = SCENERY_WIDTH, HEIGHT = SCENERY_HEIGHT };
#define PLAIN "road=highway-10km start_m=10 terrain=none roadside_detail=0 headlights=off "
static const PixelRect SCREEN = {0, 0, WIDTH, HEIGHT};

static void look_toward(Studio *studio, Vec3 toward) {
    Vec3 right = vec3_unit((Vec3){toward.y, -toward.x, 0});
    studio->scene.eye = (Pose){studio->scene.eye.at, right, toward, vec3_cross(right, toward)};
    studio_draw(studio);
}

static int pixels_above(const Studio *studio, PixelRect rect, double luminance) {
    int count = 0;
    for (int y = rect.y; y < rect.y + rect.height; y++)
        for (int x = rect.x; x < rect.x + rect.width; x++)
            count += studio_luminance(studio, x, y) > luminance;
    return count;
}

STUDIO_TEST(the_horizon_and_the_haze_agree_with_the_exposure_at_every_hour) {
    for (int step = 0; step < 12; step++) {
        char words[256];
        snprintf(words, sizeof words, PLAIN "time_of_day=%g cloud_cover=%g exposure=0.3",
                 5.5 + 1.25 * step, step % 3 / 2.0);
        scenery_shoot(studio, words);
        look_toward(studio, (Vec3){0, 1, 0});
        Color band = scenery_mean_color(studio, (PixelRect){0, HEIGHT / 2 + 12, WIDTH, 10});
        assert_near(color_luminance(band), 0.3, 0.002);
        Color lowest = scenery_mean_color(studio, (PixelRect){0, HEIGHT / 2 + 3, WIDTH, 2});

        studio->stage.params.visibility_m = 5;
        look_toward(studio, (Vec3){0, 1, 0});
        Color haze = scenery_mean_color(studio, (PixelRect){0, HEIGHT / 2, WIDTH, 10});
        assert_near(haze.r / lowest.r, 1, 0.2);
        assert_near(color_luminance(haze), 0.3, 0.002);
    }
}

STUDIO_TEST(cloud_covers_its_share_of_a_blue_sky) {
    for (int fifths = 0; fifths <= 2; fifths++) {
        char words[256];
        snprintf(words, sizeof words, PLAIN "cloud_cover=%g", fifths / 5.0);
        scenery_shoot(studio, words);
        studio->stage.sky.horizon = studio->stage.sky.zenith; // so that only cloud is white
        Error error = {0};
        assert_ok(renderer_prepare(studio->renderer, &studio->stage, &error), &error);
        int cloudy = 0;
        for (int turn = 0; turn < 8; turn++) {
            look_toward(studio,
                        (Vec3){0.96 * cos(turn * M_PI / 4), 0.96 * sin(turn * M_PI / 4), 0.28});
            for (int i = 0; i < WIDTH * HEIGHT; i++) {
                Color color = studio_color(studio, i % WIDTH, i / WIDTH);
                cloudy += color.r > 0.35 * color.b;
            }
        }
        assert_near(cloudy / (8.0 * WIDTH * HEIGHT), fifths / 5.0, 0.1);
    }
}

STUDIO_TEST(no_cloud_is_darker_than_half_the_horizon) {
    scenery_shoot(studio, PLAIN "time_of_day=14 cloud_cover=0.6");
    scenery_turn_eye(studio, 0, 0.25);
    studio_draw(studio);
    assert_int_equal(pixels_above(studio, SCREEN, 0.2), WIDTH * HEIGHT);
}

STUDIO_TEST(a_clear_sunset_is_orange_below_and_blue_above) {
    scenery_shoot(studio, PLAIN "time_of_day=dusk cloud_cover=0");
    Color low = scenery_mean_color(studio, (PixelRect){0, HEIGHT / 2 + 12, WIDTH, 10});
    scenery_turn_eye(studio, 0, 1);
    studio_draw(studio);
    Color high = scenery_mean_color(studio, SCREEN);
    assert_true(low.r > 2 * low.b);
    assert_true(high.b > 2 * high.r);
}

STUDIO_TEST(the_sun_shows_where_its_light_comes_from_unless_cloud_or_fog_hides_it) {
    static const char *const SKIES[] = {PLAIN "cloud_cover=0", PLAIN "cloud_cover=1",
                                        PLAIN "cloud_cover=0 visibility_m=100"};
    for (int i = 0; i < 3; i++) {
        scenery_shoot(studio, SKIES[i]);
        look_toward(studio, studio->stage.sky.toward_sun);
        assert_int_equal(studio_luminance(studio, WIDTH / 2, HEIGHT / 2) > 0.99, i == 0);
    }
}

// The moon is 0.53 degrees across.
STUDIO_TEST(the_moon_has_its_true_size_and_the_lit_share_asked_for) {
    studio_use_screen(studio, WIDTH, HEIGHT, 3);
    double disc_px = M_PI * pow(0.265 * WIDTH / 3, 2);
    for (int quarters = 1; quarters <= 4; quarters++) {
        studio_stage(studio, PLAIN "time_of_day=%g cloud_cover=0 moon=%g", 17 + 1.5 * quarters,
                     quarters / 4.0);
        studio_shoot(studio, 0);
        look_toward(studio, studio->stage.sky.toward_moon);
        assert_near(pixels_above(studio, SCREEN, 0.3) / disc_px, quarters / 4.0, 0.08);
    }
}

STUDIO_TEST(stars_come_out_on_a_clear_night_only) {
    static const char *const SKIES[] = {PLAIN "time_of_day=night moon=0 cloud_cover=0",
                                        PLAIN "time_of_day=night moon=0 cloud_cover=1",
                                        PLAIN "time_of_day=dusk moon=0 cloud_cover=0"};
    for (int i = 0; i < 3; i++) {
        scenery_shoot(studio, SKIES[i]);
        scenery_turn_eye(studio, 0, 0.8);
        studio_draw(studio);
        int bright = pixels_above(studio, SCREEN, 3 * studio_mean_luminance(studio, SCREEN));
        assert_true(i == 0 ? bright > 100 : bright == 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_horizon_and_the_haze_agree_with_the_exposure_at_every_hour),
        cmocka_unit_test(cloud_covers_its_share_of_a_blue_sky),
        cmocka_unit_test(no_cloud_is_darker_than_half_the_horizon),
        cmocka_unit_test(a_clear_sunset_is_orange_below_and_blue_above),
        cmocka_unit_test(the_sun_shows_where_its_light_comes_from_unless_cloud_or_fog_hides_it),
        cmocka_unit_test(the_moon_has_its_true_size_and_the_lit_share_asked_for),
        cmocka_unit_test(stars_come_out_on_a_clear_night_only),
    };
    return studio_run_on_both_back_ends(tests);
}
