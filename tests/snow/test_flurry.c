// The flakes that a frame hands to the back ends.
#include "base/memory.h"
#include "snow/weather.h"
#include "support/check.h"

static const char BLIZZARD[] = "snow_mm_h=8 plume=0.4 wind_mps=8 wind_from_deg=70 turbulence=0.3 "
                               "time_of_day=night lights=standard flash_phase=0 gap_m=20";

WEATHER_TEST(flakes_are_the_same_to_the_bit_on_any_number_of_lanes) {
    weather_stage(weather, 20000, "%s", BLIZZARD);
    const Flurry *flurry = weather_at(weather, 1.2);
    FlakeBatch *batches = NEW(FlakeBatch, 2);
    size_t each = (size_t)(FLAKE_BATCH_LIMIT / flurry->setting.cluster_size), compared = 0;
    for (size_t first = 0; first + each <= flurry->cluster_count; first += each) {
        for (int lanes = 4; lanes <= 16; lanes *= 2) {
            Kernels kernels = kernels_choose(lanes);
            FlakeBatch *batch = &batches[lanes > 4];
            kernels.place(&flurry->setting, flurry->clusters + first, (int)each, batch);
            kernels.light(&flurry->lighting, 0, flurry->lighting.group_count, batch);
            kernels.project(&flurry->setting, batch);
            assert_int_equal(batches[0].count, batch->count);
            size_t bytes = sizeof(float) * (size_t)batch->count;
            assert_memory_equal(batches[0].x_px, batch->x_px, bytes);
            assert_memory_equal(batches[0].dy_px, batch->dy_px, bytes);
            assert_memory_equal(batches[0].area_px, batch->area_px, bytes);
            assert_memory_equal(batches[0].color[0], batch->color[0], bytes);
        }
        compared += (size_t)batches[0].count;
    }
    assert_true(compared > 10000);
    free(batches);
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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(flakes_are_the_same_to_the_bit_on_any_number_of_lanes),
        cmocka_unit_test(no_frame_of_a_trial_outgrows_the_room_taken_before_it),
    };
    return cmocka_run_group_tests(tests, weather_set_up, weather_tear_down);
}
