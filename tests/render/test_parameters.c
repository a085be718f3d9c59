// No parameter is silently ignored: each one changes the picture.
#include "render/studio.h"
#include "support/check.h"

enum { WIDTH = 240, HEIGHT = 136 };

#define HIGHWAY "road=highway-10km start_m=2000"
#define SNOWING "snow_mm_h=3 wind_mps=8 visibility_m=200"
#define NIGHT "time_of_day=night"

// A value of each parameter, and a scene in which it should differ from the default.
static const char *const CASES[PARAM_COUNT][2] = {
    [PARAM_AT(plow_speed_mph)] = {"30", ""},
    [PARAM_AT(speed_delta_mph)] = {"5", ""},
    [PARAM_AT(ramp_s)] = {"2", ""},
    [PARAM_AT(gap_m)] = {"30", ""},
    [PARAM_AT(eye_height_m)] = {"2", ""},
    [PARAM_AT(foreperiod_s)] = {"1", ""},
    [PARAM_AT(road)] = {"highway-10km", ""},
    [PARAM_AT(start_m)] = {"3000", HIGHWAY},
    [PARAM_AT(paint)] = {"blue", ""},
    [PARAM_AT(contrast)] = {"0.2", ""},
    [PARAM_AT(polarity)] = {"lighter", "contrast=0.2"},
    [PARAM_AT(contrast_at)] = {"eye", "contrast=0.2 visibility_m=200"},
    [PARAM_AT(luminance_offset)] = {"0.1", ""},
    [PARAM_AT(wheels_react)] = {"false", "gap_m=12"},
    [PARAM_AT(reflective_tape)] = {"false", NIGHT},
    [PARAM_AT(lights)] = {"steady", ""},
    [PARAM_AT(lamp_gain)] = {"0.1", "lights=steady"},
    [PARAM_AT(flash_phase)] = {"0.75", "lights=standard flash_phase=0.25"},
    [PARAM_AT(headlights)] = {"high", NIGHT},
    [PARAM_AT(visibility_m)] = {"100", ""},
    [PARAM_AT(veil)] = {"0.5", ""},
    [PARAM_AT(own_speed_mph)] = {"50", ""},
    [PARAM_AT(accel_mps2)] = {"-1", "speed_delta_mph=0"},
    [PARAM_AT(speed_waves)] = {"[{\"hz\":0.2,\"mph\":3}]", ""},
    [PARAM_AT(vehicle_width_m)] = {"2", ""},
    [PARAM_AT(snow_mm_h)] = {"5", SNOWING},
    [PARAM_AT(rain_mm_h)] = {"20", "visibility_m=200"},
    [PARAM_AT(plume)] = {"0.5", ""},
    [PARAM_AT(plume_reacts)] = {"true", "plume=0.5"},
    [PARAM_AT(wind_mps)] = {"2", SNOWING},
    [PARAM_AT(wind_from_deg)] = {"90", SNOWING},
    [PARAM_AT(gustiness)] = {"1", SNOWING},
    [PARAM_AT(turbulence)] = {"1", SNOWING},
    [PARAM_AT(wind_field)] = {"building-gap", SNOWING},
    [PARAM_AT(flake_blending)] = {"additive", SNOWING},
    [PARAM_AT(time_of_day)] = {"dusk", ""},
    [PARAM_AT(cloud_cover)] = {"0", HIGHWAY},
    [PARAM_AT(moon)] = {"1", HIGHWAY " cloud_cover=0 " NIGHT},
    [PARAM_AT(horizon_cd_m2)] = {"30000", "lights=steady"},
    [PARAM_AT(exposure)] = {"0.3", ""},
    [PARAM_AT(bloom)] = {"false", "lights=steady " NIGHT},
    [PARAM_AT(terrain)] = {"none", HIGHWAY},
    [PARAM_AT(terrain_relief_m)] = {"200", HIGHWAY},
    [PARAM_AT(terrain_size_m)] = {"2000", HIGHWAY},
    [PARAM_AT(roadside_detail)] = {"1", HIGHWAY},
    [PARAM_AT(street_lamps)] = {"true", HIGHWAY " " NIGHT},
    [PARAM_AT(snow_depth_cm)] = {"0", HIGHWAY},
    [PARAM_AT(wetness)] = {"1", HIGHWAY},
    [PARAM_AT(road_surface)] = {"covered", HIGHWAY},
};

// These act on the plan, the session or the reading of a file, and are tested there.
static bool acts_elsewhere(size_t param) {
    return param == PARAM_AT(timeout_s) || param == PARAM_AT(curvature_limit_per_m) ||
           param == PARAM_AT(road_id) || param == PARAM_AT(friction) ||
           param == PARAM_AT(visible_s) || param == PARAM_AT(fixation_deg);
}

static bool changes_the_picture(Studio *studio, const char *scene, const char *name,
                                const char *value) {
    uint8_t before[3 * WIDTH * HEIGHT];
    studio_use_screen(studio, WIDTH, HEIGHT, 40);
    studio_stage(studio, "%s", scene);
    studio_shoot(studio, 1);
    memcpy(before, studio->codes, sizeof before);
    studio_stage(studio, "%s %s=%s", scene, name, value);
    studio_shoot(studio, 1);
    return memcmp(before, studio->codes, sizeof before) != 0;
}

STUDIO_TEST(the_same_value_gives_the_same_picture) {
    assert_false(changes_the_picture(studio, HIGHWAY " " SNOWING, "wind_mps", "8"));
}

STUDIO_TEST(every_parameter_changes_the_picture) {
    int ignored = 0;
    for (size_t i = 0; i < PARAM_COUNT; i++) {
        const char *name = param_at(i)->name;
        const char *value = i == PARAM_AT(vehicle) ? studio_box(studio, 2, 2) : CASES[i][0];
        if (acts_elsewhere(i)) continue;
        if (!value) fail_msg("%s needs a row in CASES", name);
        if (changes_the_picture(studio, CASES[i][1] ? CASES[i][1] : "", name, value)) continue;
        print_error("%s=%s changes nothing\n", name, value);
        ignored++;
    }
    assert_int_equal(ignored, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_same_value_gives_the_same_picture),
        cmocka_unit_test(every_parameter_changes_the_picture),
    };
    return studio_run_on_both_back_ends(tests);
}
