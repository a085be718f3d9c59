#include "base/memory.h"
#include "support/check.h"
#include "world/light/lamps.h"

static Lights lights_of(const char *value) {
    FileSet *files = file_set_create();
    Lights lights;
    Error error = {0};
    assert_ok(lights_load(files, value, &lights, &error), &error);
    file_set_destroy(files);
    return lights;
}

#define FLASH(keys)                                                                                \
    lights_of("{\"lamps\": [{\"at\": [0, 1], \"candela\": 1, \"flash\": {" keys "}}]}")            \
        .lamps[0]                                                                                  \
        .flash

static double level_at(const Flash *flash, double phase, double time_s) {
    return flash_mean_level(flash, phase, time_s, time_s + 0.001);
}

TEST(a_square_flash_is_lit_for_its_duty_from_the_start_of_each_cycle) {
    Flash flash = FLASH("\"hz\": 2, \"duty\": 0.2, \"low\": 0.1");
    assert_near(level_at(&flash, 0, 0.05), 1, 1e-9);
    assert_near(level_at(&flash, 0, 0.15), 0.1, 1e-9);
    assert_near(level_at(&flash, 0, -0.45), 1, 1e-9);
    assert_near(flash_mean_level(&flash, 0, 0.09, 0.13), 0.25 + 0.75 * 0.1, 1e-9);
    assert_near(flash_mean_level(&flash, 0.37, -3, 4), 0.2 + 0.8 * 0.1, 1e-9);
}

TEST(the_lamps_phase_and_the_trials_add_up) {
    Flash flash = FLASH("\"hz\": 1, \"duty\": 0.1, \"phase\": 0.25");
    assert_near(level_at(&flash, 0.5, 0.05), 0, 1e-9);
    assert_near(level_at(&flash, 0.5, 0.3), 1, 1e-9);
}

TEST(a_sine_flash_peaks_a_quarter_into_its_cycle) {
    Flash flash = FLASH("\"hz\": 1, \"shape\": \"sine\"");
    assert_near(level_at(&flash, 0, 0.25), 1, 1e-4);
    assert_near(level_at(&flash, 0, 0.75), 0, 1e-4);
    assert_near(flash_mean_level(&flash, 0, 0, 0.5), 0.5 + 1 / M_PI, 1e-9);
}

TEST(frames_share_out_a_strobes_whole_light_at_any_rate) {
    static const double RATES[] = {24, 59.94, 144, 360};
    Flash flash = FLASH("\"pattern_ms\": [10, 990]");
    for (size_t i = 0; i < COUNT_OF(RATES); i++) {
        double lit_s = 0;
        for (int frame = 0; frame < 0.9 * RATES[i]; frame++)
            lit_s += flash_mean_level(&flash, 0.613, frame / RATES[i], (frame + 1) / RATES[i]) /
                     RATES[i];
        assert_near(lit_s, 0.01, 1e-9);
    }
}

TEST(the_bundled_configurations_have_the_same_mean_intensity) {
    static const char *const NAMES[] = {"standard",        "steady",        "synchronous",
                                        "alternating",     "double-flash",  "quad-flash",
                                        "amber-green",     "amber-blue",    "outline-bars",
                                        "dimmed-not-dark", "standard-brake"};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        Lights lights = lights_of(NAMES[i]);
        double candela = 0;
        for (const Lamp *lamp = lights.lamps; lamp < lights.lamps + lights.count; lamp++)
            if (!lamp->only_when_braking)
                candela += lamp->candela * flash_mean_level(&lamp->flash, 0, 0, 1);
        assert_near(candela, 2 * 300 + 2 * 100, 1e-6);
    }
    assert_int_equal(lights_of("off").count, 0);
}

TEST(standard_is_two_high_ambers_flashing_together_and_two_low_steady_reds) {
    Lights lights = lights_of("standard");
    assert_int_equal(lights.count, 4);
    for (size_t i = 0; i < lights.count; i++) {
        const Lamp *lamp = &lights.lamps[i];
        bool amber = lamp->color.g > 0;
        assert_int_equal(amber, i < 2);
        assert_int_equal(lamp->up_m > 2, amber);
        assert_false(lamp->only_when_braking);
        assert_near(level_at(&lamp->flash, 0, 1.25), 1, 1e-9);
        assert_near(level_at(&lamp->flash, 0, 1.75), amber ? 0 : 1, 1e-9);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_square_flash_is_lit_for_its_duty_from_the_start_of_each_cycle),
        cmocka_unit_test(the_lamps_phase_and_the_trials_add_up),
        cmocka_unit_test(a_sine_flash_peaks_a_quarter_into_its_cycle),
        cmocka_unit_test(frames_share_out_a_strobes_whole_light_at_any_rate),
        cmocka_unit_test(the_bundled_configurations_have_the_same_mean_intensity),
        cmocka_unit_test(standard_is_two_high_ambers_flashing_together_and_two_low_steady_reds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
