// The cpu back end's picture.
#include "base/memory.h"
#include "snow/splatter.h"
#include "snow/weather.h"
#include "support/check.h"

enum { ROW_VALUES = 4 * 324, VALUES = ROW_VALUES * WEATHER_HEIGHT };

static const char BLIZZARD[] = "snow_mm_h=8 plume=0.4 wind_mps=8 wind_from_deg=70 turbulence=0.3 "
                               "time_of_day=night lights=standard flash_phase=0 gap_m=20";

// Release it with free().
static uint16_t *splat(Weather *weather, const Flurry *flurry, int threads, bool additive) {
    Error error = {0};
    Splatter *splatter =
        splatter_create(weather->snow, WEATHER_WIDTH, WEATHER_HEIGHT, threads, &error);
    assert_ok(splatter, &error);
    splatter_prepare(splatter);
    uint16_t *halves = NEW(uint16_t, VALUES);
    for (int frame = 0; frame < 2; frame++) { // the first must leave nothing behind
        splatter_begin(splatter, flurry, additive);
        memcpy(halves, splatter_end(splatter), VALUES * sizeof *halves);
    }
    splatter_destroy(splatter);
    return halves;
}

WEATHER_TEST(the_picture_is_the_same_to_the_bit_on_any_threads_with_or_without_avx2) {
    weather_stage(weather, 60000, "%s", BLIZZARD);
    uint16_t *usual = splat(weather, weather_at(weather, 1.2), 1, false);
    weather->def.portable = true;
    weather_stage(weather, 60000, "%s", BLIZZARD);
    weather->def.portable = false;
    uint16_t *portable = splat(weather, weather_at(weather, 1.2), 5, false);
    assert_true(memcmp(usual, portable, VALUES * sizeof *usual) == 0);
    free(usual);
    free(portable);
}

WEATHER_TEST(a_frame_owes_nothing_to_the_frames_before_it) {
    weather_stage(weather, 5000, "%s wind_field=building-gap", BLIZZARD);
    uint16_t *direct = splat(weather, weather_at(weather, 2), 2, false);
    for (int frame = 0; frame < 30; frame++) weather_at(weather, frame / 12.0);
    uint16_t *later = splat(weather, weather_at(weather, 2), 2, false);
    assert_true(memcmp(direct, later, VALUES * sizeof *later) == 0);
    free(direct);
    free(later);
}

WEATHER_TEST(no_frame_of_a_trial_outgrows_the_room_taken_before_it) {
    static const char *const MORE[] = {"speed_delta_mph=-5", "speed_delta_mph=10 road=highway-10km",
                                       "wind_field=building-gap", "rain_mm_h=10 gustiness=1"};
    for (size_t i = 0; i < COUNT_OF(MORE); i++) {
        weather_stage(weather, 30000, "%s %s", BLIZZARD, MORE[i]);
        for (int frame = -4; frame <= 12; frame++) {
            const Flurry *flurry = weather_at(weather, 0.5 * frame);
            assert_in_range(flurry->cluster_count * (size_t)flurry->setting.cluster_size, 1,
                            snow_flake_room(weather->snow));
        }
    }
}

// IEEE 754's binary16, for a value that is not negative.
static double from_half(uint16_t half) {
    int exponent = half >> 10, fraction = half & 1023;
    return exponent ? ldexp(1024 + fraction, exponent - 25) : ldexp(fraction, -24);
}

static double sum_of_channel(const uint16_t *halves, int channel) {
    double sum = 0;
    for (int i = channel; i < VALUES; i += 4) sum += from_half(halves[i]);
    return sum;
}

// Eight flakes of one size 10 m ahead, far enough apart not to overlap.
static uint16_t *splat_eight(Weather *weather, double width_px, double move_px, bool additive) {
    double m_per_px = 10 / weather->def.focal_px;
    Flurry flurry = *weather_at(weather, 0);
    Cluster cluster = {.at = {10, 0, 0.3F},
                       .key = 5,
                       .extent_m = {0, 3, 1.3F},
                       .velocity_mps = {0, (float)(0.8 * move_px * m_per_px * 125),
                                        (float)(0.6 * move_px * m_per_px * 125)},
                       .smallest_m = (float)(width_px * m_per_px),
                       .opacity = 1,
                       .brightness = 1,
                       .hop_m = 1};
    flurry.clusters = &cluster;
    flurry.cluster_count = 1;
    return splat(weather, &flurry, 1, additive);
}

WEATHER_TEST(a_flake_hides_its_own_area_whatever_its_size_and_streak) {
    static const double WIDTHS_PX[] = {0.2, 0.5, 1, 1.5, 2, 3, 8}, MOVES_PX[] = {0, 3, 12, 24, 60};
    weather_stage(weather, 8, "plow_speed_mph=0");
    for (size_t i = 0; i < COUNT_OF(WIDTHS_PX); i++)
        for (size_t k = 0; k < COUNT_OF(MOVES_PX); k++) {
            uint16_t *halves = splat_eight(weather, WIDTHS_PX[i], MOVES_PX[k], false);
            double area_px = 8 * M_PI / 4 * WIDTHS_PX[i] * WIDTHS_PX[i];
            // Optical depths only approximate a flake that is nearly opaque.
            bool is_dense = area_px / 8 > 0.3 * (1 + 1.5 * MOVES_PX[k]);
            assert_near(sum_of_channel(halves, 3) / area_px, 1, is_dense ? 0.22 : 0.06);
            free(halves);
        }
}

WEATHER_TEST(additive_flakes_add_light_and_hide_nothing) {
    weather_stage(weather, 8, "plow_speed_mph=0");
    for (int width_px = 1; width_px <= 2; width_px++) { // a faint streak and a sharp one
        uint16_t *halves = splat_eight(weather, width_px, 24, true);
        assert_near(sum_of_channel(halves, 3), 0, 0);
        assert_near(sum_of_channel(halves, 1) / (2 * M_PI * width_px * width_px), 1, 0.3);
        free(halves);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_picture_is_the_same_to_the_bit_on_any_threads_with_or_without_avx2),
        cmocka_unit_test(a_frame_owes_nothing_to_the_frames_before_it),
        cmocka_unit_test(no_frame_of_a_trial_outgrows_the_room_taken_before_it),
        cmocka_unit_test(a_flake_hides_its_own_area_whatever_its_size_and_streak),
        cmocka_unit_test(additive_flakes_add_light_and_hide_nothing),
    };
    return cmocka_run_group_tests(tests, weather_set_up, weather_tear_down);
}
