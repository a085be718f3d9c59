// The flakes that a frame hands to the back ends.
#include "base/memory.h"
#include "snow/weather.h"
#include "support/check.h"

static const char BLIZZARD[] = "snow_mm_h=8 plume=0.4 wind_mps=8 wind_from_deg=70 turbulence=0.3 "
                               "time_of_day=night lights=standard flash_phase=0 gap_m=20";

WEATHER_TEST(flakes_are_the_same_to_the_bit_with_or_without_avx2) {
    weather_stage(weather, 20000, "%s", BLIZZARD);
    const Flurry *flurry = weather_at(weather, 1.2);
    FlakeBatch *batches = NEW(FlakeBatch, 2);
    size_t each = (size_t)(FLAKE_BATCH_LIMIT / flurry->setting.cluster_size), compared = 0;
    for (size_t first = 0; first + each <= flurry->cluster_count; first += each) {
        for (int portable = 0; portable < 2; portable++) {
            Kernels kernels = kernels_choose(portable);
            kernels.place(&flurry->setting, flurry->clusters + first, (int)each,
                          &batches[portable]);
            kernels.light(&flurry->lighting, 0, flurry->lighting.group_count, &batches[portable]);
            kernels.project(&flurry->setting, &batches[portable]);
        }
        assert_int_equal(batches[0].count, batches[1].count);
        size_t bytes = sizeof(float) * (size_t)batches[0].count;
        assert_memory_equal(batches[0].x_px, batches[1].x_px, bytes);
        assert_memory_equal(batches[0].dy_px, batches[1].dy_px, bytes);
        assert_memory_equal(batches[0].area_px, batches[1].area_px, bytes);
        assert_memory_equal(batches[0].color[0], batches[1].color[0], bytes);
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
        cmocka_unit_test(flakes_are_the_same_to_the_bit_with_or_without_avx2),
        cmocka_unit_test(no_frame_of_a_trial_outgrows_the_room_taken_before_it),
    };
    return cmocka_run_group_tests(tests, weather_set_up, weather_tear_down);
}
