// Lamps that match in candela, measured on pixels with and without "lamp_gain": "fit".
#include "base/maths.h"
#include "base/memory.h"
#include "plan/study.h"
#include "render/studio.h"
#include "support/check.h"
#include "support/study_text.h"
#include "world/light/lamp_screen.h"

enum { WIDTH = 120, HEIGHT = 120, FOV_DEG = 7, PHASES = 10, CONFIGURATIONS = 3 };

#define LAMPS(candela, flash)                                                                      \
    "{'lamps': [{'at': [0, 2], 'size_m': [0.3, 0.2], 'color': 'amber', 'candela': " #candela flash \
    "}]}"
#define EQUAL_MEANS_AT_DUSK(more)                                                                  \
    "'trial': {'road': 'straight', 'time_of_day': 'dusk', 'visibility_m': 200, 'gap_m': 50, "      \
    "'speed_delta_mph': 0" more "}, 'factors': {'lights': [" LAMPS(300, "") ", " LAMPS(            \
        600,                                                                                       \
        ", 'flash': {'hz': 1, 'duty': 0.5}") ", " LAMPS(1500,                                      \
                                                        ", 'flash': {'hz': 1, 'duty': 0.2}") "]}"

static const PixelRect WHOLE_PICTURE = {0, 0, WIDTH, HEIGHT};

static double luminance_of(Studio *studio, PixelRect rect) {
    studio_shoot(studio, 0);
    return studio_mean_luminance(studio, rect);
}

// What the lamps add to a part of the picture. Only their phase moves, so the snow stays as it is.
static double mean_added(Studio *studio, const Design *design, size_t condition, PixelRect rect) {
    Params params = design_condition(design, condition).typical;
    studio_use_screen(studio, WIDTH, HEIGHT, FOV_DEG);
    studio->stage = design_stage(design, &params);
    Error error;
    assert_ok(renderer_prepare(studio->renderer, &studio->stage, &error), &error);
    double sum = 0;
    for (int phase = 0; phase < PHASES; phase++) {
        studio->stage.params.flash_phase = (phase + 0.5) / PHASES;
        sum += luminance_of(studio, rect);
    }
    studio->stage.params.lamp_gain = 0;
    double dark = luminance_of(studio, rect);
    studio->stage.params.lamp_gain = params.lamp_gain;
    return sum / PHASES - dark;
}

// The lamps are the last factor, so the first conditions have one configuration each.
static void assert_lamps_match_on_pixels(Studio *studio, const Design *design) {
    double first = mean_added(studio, design, 0, WHOLE_PICTURE);
    assert_true(first > 0);
    for (size_t i = 1; i < CONFIGURATIONS; i++) {
        double ratio = mean_added(studio, design, i, WHOLE_PICTURE) / first;
        print_message("fitted lamps match: within %.3f\n", fabs(ratio - 1));
        assert_near(ratio, 1, 0.05);
    }
}

STUDIO_TEST(fitted_lamps_of_equal_mean_candela_match_on_pixels) {
    StudyText study = study_text_read(EQUAL_MEANS_AT_DUSK(", 'lamp_gain': 'fit'"));
    Design *design = design_create(study.protocol, study.assets, &study.error);
    assert_ok(design, &study.error);
    assert_lamps_match_on_pixels(studio, design);

    // The gain is the largest that fits: the brightest lamp clips with a little more.
    studio->stage.params.flash_phase = 0.1;
    studio_shoot(studio, 0);
    assert_false(renderer_lamps_clipped(studio->renderer));
    studio->stage.params.lamp_gain *= 1.03;
    studio_shoot(studio, 0);
    assert_true(renderer_lamps_clipped(studio->renderer));
    design_destroy(design);
    study_text_close(&study);
}

STUDIO_TEST(the_stated_light_of_clipped_faces_is_what_the_pixels_show) {
    StudyText study = study_text_read(EQUAL_MEANS_AT_DUSK(""));
    Design *design = design_create(study.protocol, study.assets, &study.error);
    assert_ok(design, &study.error);
    // The face is 0.3 by 0.2 m at 50 m, and 0.8 m over the eye: 6 by 4 pixels, 15.7 over the
    // middle.
    double face_deg2 = degrees(0.3 / 50) * degrees(0.2 / 50);
    PixelRect inside_face = {WIDTH / 2 - 3, HEIGHT / 2 + 14, 6, 3};
    for (size_t i = 0; i < CONFIGURATIONS; i++) {
        double measured = mean_added(studio, design, i, inside_face) * face_deg2;
        ScreenLight stated = lamps_screen_light(&studio->stage);
        print_message("a clipped face: within %.3f\n", fabs(stated.shown_deg2 / measured - 1));
        assert_true(stated.clipped);
        assert_near(stated.shown_deg2 / measured, 1, 0.1);
    }
    design_destroy(design);
    study_text_close(&study);
}

STUDIO_TEST(the_bundled_lamp_studies_match_on_pixels) {
    static const char *const NAMES[] = {"steady-vs-flashing", "night-lamps", "night-blizzard"};
    static const char *const STRAIGHT[] = {"road=straight", NULL};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        Study study;
        Error error;
        assert_ok(study_open(&study, &(StudyDef){.name = NAMES[i], .overrides = STRAIGHT}, &error),
                  &error);
        assert_lamps_match_on_pixels(studio, study.design);
        study_close(&study);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fitted_lamps_of_equal_mean_candela_match_on_pixels),
        cmocka_unit_test(the_stated_light_of_clipped_faces_is_what_the_pixels_show),
        cmocka_unit_test(the_bundled_lamp_studies_match_on_pixels),
    };
    return studio_run_on_both_back_ends(tests);
}
