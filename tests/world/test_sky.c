#include "support/check.h"

#include "base/maths.h"
#include "world/light/sky.h"

static Sky sky_at(double hour, double cloud_cover, double moon) {
    Params params = params_default();
    params.time_of_day = (TimeOfDay){TIME_HOUR, hour};
    params.cloud_cover = cloud_cover;
    params.moon = moon;
    return sky_for(&params, 0);
}

static double sun_deg(double hour) {
    return degrees(asin(sky_at(hour, 0, 0).toward_sun.z));
}

// At latitude 45 and declination -17: noon is at 90 - 45 - 17 degrees, and half the day lasts
// acos(tan 45 tan 17) = 72.2 degrees, or 4.813 hours.
TEST(the_sun_keeps_the_hours_of_a_northern_winter) {
    assert_near(sun_deg(12), 28, 1e-9);
    assert_near(sun_deg(0), -62, 1e-9);
    assert_near(sun_deg(12 - 4.813), 0, 0.01);
    assert_near(sun_deg(12 + 4.813), 0, 0.01);
}

TEST(the_sun_crosses_from_left_to_right_and_sets_ahead) {
    assert_true(sky_at(12, 0, 0).toward_sun.y > 0.5);
    assert_true(sky_at(16.8, 0, 0).toward_sun.y < 0);
    assert_true(sky_at(16.8, 0, 0).toward_sun.x > cos(radians(15)));
}

TEST(the_light_is_alike_whichever_way_the_road_starts) {
    Params params = params_default();
    Vec3 east = sky_for(&params, 0).toward_sun, north = sky_for(&params, M_PI / 2).toward_sun;
    assert_near(north.y, east.x, 1e-12);
    assert_near(north.x, -east.y, 1e-12);
}

static double color_step(Color a, Color b) {
    return fmax(fabs(a.r - b.r), fmax(fabs(a.g - b.g), fabs(a.b - b.b)));
}

TEST(the_cycle_has_no_jump_and_the_horizon_stays_the_unit_of_light) {
    enum { STEPS = 24 * 360 };
    for (int thirds = 0; thirds <= 3; thirds++) {
        Sky last = sky_at(24, thirds / 3.0, 0.6);
        for (int step = 0; step <= STEPS; step++) {
            Sky sky = sky_at(24.0 * step / STEPS, thirds / 3.0, 0.6);
            assert_near(color_luminance(sky.horizon), 1, 1e-9);
            assert_near(sky.horizon_cd_m2 / last.horizon_cd_m2, 1, 0.03);
            assert_near(sky.exposure / last.exposure, 1, 0.03);
            assert_near(color_step(sky.horizon, last.horizon), 0, 0.03);
            assert_near(color_step(sky.ambient_up, last.ambient_up), 0, 0.03);
            assert_near(color_step(sky.sunlight, last.sunlight), 0, 0.03);
            assert_near(color_step(sky.moonlight, last.moonlight), 0, 0.03);
            last = sky;
        }
    }
}

TEST(the_afternoon_only_ever_darkens) {
    for (int quarter = 48; quarter < 96; quarter++)
        assert_true(sky_at((quarter + 1) / 4.0, 1, 0).horizon_cd_m2 <=
                    sky_at(quarter / 4.0, 1, 0).horizon_cd_m2);
    assert_true(sky_at(12, 1, 0).horizon_cd_m2 > 1000 && !sky_at(12, 1, 0).is_dark);
    assert_true(sky_at(23, 1, 0).horizon_cd_m2 < 1 && sky_at(23, 1, 0).is_dark);
}

TEST(a_low_sun_is_red_and_cloud_shuts_it_out) {
    Sky noon = sky_at(12, 0, 0), evening = sky_at(16.6, 0, 0);
    assert_true(noon.zenith.b > 2 * noon.zenith.r);
    assert_true(evening.horizon.r > 2 * evening.horizon.b);
    assert_true(evening.sunlight.r / evening.sunlight.b > 2 * noon.sunlight.r / noon.sunlight.b);
    assert_near(color_luminance(sky_at(12, 1, 0).sunlight), 0, 0);
    assert_near(color_luminance(sky_at(18, 0, 0).sunlight), 0, 0);
}

TEST(a_full_moon_is_high_at_midnight_and_lights_the_snow) {
    Sky full = sky_at(0, 0, 1);
    assert_true(vec3_dot(full.toward_moon, full.toward_sun) < -0.8);
    assert_true(color_luminance(full.moonlight) > 1);
    assert_near(color_luminance(sky_at(0, 0, 0).moonlight), 0, 0);
    assert_near(color_luminance(sky_at(0, 1, 1).moonlight), 0, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_sun_keeps_the_hours_of_a_northern_winter),
        cmocka_unit_test(the_sun_crosses_from_left_to_right_and_sets_ahead),
        cmocka_unit_test(the_light_is_alike_whichever_way_the_road_starts),
        cmocka_unit_test(the_cycle_has_no_jump_and_the_horizon_stays_the_unit_of_light),
        cmocka_unit_test(the_afternoon_only_ever_darkens),
        cmocka_unit_test(a_low_sun_is_red_and_cloud_shuts_it_out),
        cmocka_unit_test(a_full_moon_is_high_at_midnight_and_lights_the_snow),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
