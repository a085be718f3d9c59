#include "support/check.h"

#include <stdlib.h>

#include "assets/assets.h"
#include "base/maths.h"
#include "base/memory.h"
#include "platform/window.h"
#include "render/renderer.h"
#include "review/flash/safety.h"
#include "support/study_text.h"
#include "world/view.h"

#define LAMP(x, color, candela, more)                                                              \
    "{\"at\": [" #x ", 3], \"size_m\": [0.3, 0.2], \"color\": \"" color                            \
    "\", \"candela\": " #candela ", " more "}"
#define LAMPS(list) "{\"lamps\": [" list "]}"
#define PAIR(color, candela, left, right)                                                          \
    LAMPS(LAMP(-1, color, candela, left) "," LAMP(1, color, candela, right))
#define FLASH(keys) "\"flash\": {" keys "}"
#define TOGETHER(color, candela, keys) PAIR(color, candela, FLASH(keys), FLASH(keys))
#define BEACON(hz) "\"source\": \"beacon\", \"beam_deg\": 20, \"rotate_hz\": " #hz
#define NIGHT_SNOW "time_of_day=night snow_mm_h=3 gap_m=25"

typedef struct {
    Arena arena;
    FileSet *files;
    Assets *assets;
    Stage stage;
} Fixture;

// `settings` is NAME=VALUE, with spaces between.
static void stage_for(Fixture *fixture, const char *lights, const char *settings) {
    Error error = {0};
    *fixture = (Fixture){.files = file_set_create()};
    fixture->assets = assets_create(fixture->files);
    Params params = params_default();
    params.lights = lights;
    params.speed_delta_mph = params.flash_phase = 0;
    assert_ok(params_set_words(&params, &fixture->arena, settings, &error), &error);
    assert_ok(stage_init(&fixture->stage, fixture->assets, &params, 1, &error), &error);
}

static void release(Fixture *fixture) {
    assets_destroy(fixture->assets);
    file_set_destroy(fixture->files);
    arena_release(&fixture->arena);
}

static FlashVerdict judge(const char *lights, const char *settings) {
    Fixture fixture;
    stage_for(&fixture, lights, settings);
    FlashVerdict verdict = flash_safety_judge(&fixture.stage);
    release(&fixture);
    return verdict;
}

static bool needs_notice(const char *lights) {
    Fixture fixture;
    stage_for(&fixture, lights, "gap_m=50");
    bool needed = flash_safety_needs_notice(fixture.stage.lights);
    release(&fixture);
    return needed;
}

TEST(any_flashing_or_turning_lamp_needs_the_notice) {
    assert_true(needs_notice("standard"));
    assert_true(needs_notice(PAIR("amber", 300, BEACON(1), BEACON(1))));
    assert_false(needs_notice("steady"));
    assert_false(needs_notice("off"));
}

TEST(three_flashes_a_second_pass_however_large_and_any_more_fail) {
    assert_true(judge(TOGETHER("amber", 3000, "\"hz\": 3"), NIGHT_SNOW).safe);
    assert_true(judge(TOGETHER("amber", 3000, "\"hz\": 3, \"shape\": \"sine\""), NIGHT_SNOW).safe);
    assert_false(judge(TOGETHER("amber", 3000, "\"hz\": 3.1"), NIGHT_SNOW).safe);
    assert_false(
        judge(TOGETHER("amber", 3000, "\"hz\": 3.1, \"shape\": \"sine\""), NIGHT_SNOW).safe);
    assert_near(judge(TOGETHER("amber", 3000, "\"hz\": 8"), NIGHT_SNOW).general.per_s, 8, 0);
}

TEST(a_burst_counts_flash_by_flash_however_rarely_it_comes) {
    assert_true(
        judge(TOGETHER("amber", 900, "\"pattern_ms\": [9, 90, 9, 90, 9, 793]"), NIGHT_SNOW).safe);
    FlashVerdict four =
        judge(TOGETHER("amber", 900, "\"pattern_ms\": [9, 90, 9, 90, 9, 90, 9, 9000]"), NIGHT_SNOW);
    assert_false(four.safe);
    assert_near(four.general.per_s, 4, 0);
}

TEST(lamps_that_take_turns_add_up_in_the_snow_that_both_light) {
    assert_false(judge(PAIR("amber", 900, FLASH("\"hz\": 2, \"duty\": 0.2"),
                            FLASH("\"hz\": 2, \"duty\": 0.2, \"phase\": 0.5")),
                       NIGHT_SNOW)
                     .safe);
    // Here one comes on just as the other goes off, so each place changes only four times.
    assert_true(judge(PAIR("amber", 900, FLASH("\"hz\": 2"), FLASH("\"hz\": 2, \"phase\": 0.5")),
                      NIGHT_SNOW)
                    .safe);
}

TEST(lamps_that_coincide_in_one_trial_may_not_in_another) {
    assert_false(judge(PAIR("amber", 900, FLASH("\"hz\": 3, \"duty\": 0.05"),
                            FLASH("\"hz\": 1, \"duty\": 0.02")),
                       NIGHT_SNOW)
                     .safe);
}

TEST(beacons_flash_once_a_turn_and_opposed_ones_add_up) {
    assert_true(judge(PAIR("amber", 3000, BEACON(2), BEACON(2)), NIGHT_SNOW).safe);
    assert_false(judge(PAIR("amber", 3000, BEACON(4), BEACON(4)), NIGHT_SNOW).safe);
    assert_false(
        judge(PAIR("amber", 3000, BEACON(2), BEACON(2) ", \"phase\": 0.5"), NIGHT_SNOW).safe);
}

TEST(small_fast_lamps_pass_by_day_and_fail_at_night_in_snow) {
    FlashVerdict day = judge("quad-flash", "gap_m=25");
    assert_true(day.safe);
    assert_true(day.general.area_sr >= 2 * 0.3 * 0.2 / (25 * 25));
    assert_false(judge("quad-flash", NIGHT_SNOW).safe);
}

TEST(the_gap_judged_is_the_closest_that_the_trial_reaches) {
    const char *panel = LAMPS("{\"at\": [0, 2], \"size_m\": [2, 2], \"color\": \"white\", "
                              "\"candela\": 20000, " FLASH("\"hz\": 5") "}");
    // 4 m2 fills 0.006 sr at 25.8 m.
    FlashVerdict approach = judge(panel, "gap_m=50 speed_delta_mph=-10");
    assert_near(approach.gap_m, 50 - 6 * 4.4704, 1e-9);
    assert_false(approach.safe);
    assert_true(judge(panel, "gap_m=50 speed_delta_mph=10").safe);
}

TEST(saturated_red_fails_where_its_luminance_alone_would_pass) {
    // A red face at 0.2 of the display's range has 0.04 of its luminance.
    const char *settings = "gap_m=15 time_of_day=night horizon_cd_m2=1000 exposure=0.01";
    FlashVerdict red = judge(LAMPS("{\"at\": [0, 2], \"size_m\": [2, 2], \"color\": \"red\", "
                                   "\"candela\": 17000, " FLASH("\"hz\": 5") "}"),
                             settings);
    assert_true(red.general.area_sr < FLASH_AREA_LIMIT_SR);
    assert_false(red.safe);
    Buffer text = {0};
    flash_safety_describe(&text, &red);
    assert_contains(buffer_text(&text), "saturated red");
    assert_contains(buffer_text(&text), "raise gap_m");
    buffer_release(&text);
}

enum { WIDTH = 320, HEIGHT = 240, FOV_DEG = 40, FRAMES = 4 };

static Color light_of(const uint8_t *rgb) {
    return (Color){srgb_to_linear(rgb[0] / 255.0), srgb_to_linear(rgb[1] / 255.0),
                   srgb_to_linear(rgb[2] / 255.0)};
}

static bool is_flash(Color lit, Color dark, bool red) {
    if (!red)
        return color_luminance(lit) - color_luminance(dark) >= 0.1 && color_luminance(dark) < 0.8;
    bool saturated =
        lit.r >= 0.8 * (lit.r + lit.g + lit.b) || dark.r >= 0.8 * (dark.r + dark.g + dark.b);
    return saturated &&
           320 * fabs(fmax(lit.r - lit.g - lit.b, 0) - fmax(dark.r - dark.g - dark.b, 0)) > 20;
}

// The most that flashes within any 10 degree circle.
static double flashing_sr(const uint8_t *lit, const uint8_t *dark, bool red) {
    double focal_px = view_focal_px(WIDTH, FOV_DEG), radius_px = focal_px * radians(5);
    int counts[HEIGHT / 10][WIDTH / 10] = {0}, most = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        if (!is_flash(light_of(lit + 3 * i), light_of(dark + 3 * i), red)) continue;
        int x = i % WIDTH, y = i / WIDTH;
        for (int row = 0; row < HEIGHT / 10; row++) {
            for (int column = 0; column < WIDTH / 10; column++) {
                int across = x - 10 * column, down = y - 10 * row;
                counts[row][column] += across * across + down * down < radius_px * radius_px;
                if (counts[row][column] > most) most = counts[row][column];
            }
        }
    }
    return most / (focal_px * focal_px);
}

// The same instant is drawn with the lamps lit and dark, so that only they differ.
static void measure_on_frames(Stage *stage, double areas_sr[2]) {
    uint8_t *frames[] = {NEW(uint8_t, 3 * WIDTH * HEIGHT), NEW(uint8_t, 3 * WIDTH * HEIGHT)};
    Error error = {0};
    RendererDef def = {
        WIDTH, HEIGHT, FOV_DEG, .flakes = 30000, .backend = BACKEND_CPU, .offscreen = true};
    Renderer *renderer = renderer_create(NULL, &def, &error);
    assert_ok(renderer, &error);
    for (int dark = 0; dark < 2; dark++) {
        stage->params.flash_phase = dark ? 0.6 : 0.1;
        assert_ok(renderer_prepare(renderer, stage, &error), &error);
        Scene scene;
        scene_at(stage, 0, 1 / 60.0, &scene);
        renderer_draw(renderer, &scene);
        renderer_read_pixels(renderer, frames[dark]);
    }
    renderer_destroy(renderer);
    for (int red = 0; red < 2; red++) areas_sr[red] = flashing_sr(frames[0], frames[1], red);
    free(frames[0]);
    free(frames[1]);
}

static void assert_estimate_covers_frames(const char *lights, const char *scene, int *failing,
                                          int *passing) {
    Fixture fixture;
    stage_for(&fixture, lights, scene);
    double drawn_sr[2];
    measure_on_frames(&fixture.stage, drawn_sr);
    FlashVerdict verdict = flash_safety_judge(&fixture.stage);
    const double estimated_sr[] = {verdict.general.area_sr, verdict.red.area_sr};
    // Below a tenth of the limit the area is a few of the estimate's cells.
    for (int red = 0; red < 2; red++)
        if (drawn_sr[red] > fmax(estimated_sr[red], FLASH_AREA_LIMIT_SR / 10))
            fail_msg("%s, %s: %.4f sr flashes%s, and the estimate is %.4f", scene, lights,
                     drawn_sr[red], red ? " red" : "", estimated_sr[red]);
    bool frames_fail = fmax(drawn_sr[0], drawn_sr[1]) > FLASH_AREA_LIMIT_SR;
    assert_false(frames_fail && verdict.safe);
    *failing += frames_fail;
    *passing += verdict.safe;
    release(&fixture);
}

TEST(the_estimate_is_never_less_than_the_area_that_flashes_on_drawn_frames) {
    static const char *const lights[] = {
        TOGETHER("amber", 1500, "\"hz\": 5"), TOGETHER("red", 40, "\"hz\": 5"),
        TOGETHER("white", 100, "\"hz\": 5"), TOGETHER("blue", 300, "\"hz\": 5")};
    static const char *const scenes[] = {
        "gap_m=20",
        "gap_m=12 visibility_m=60",
        "gap_m=25 time_of_day=dusk",
        "gap_m=25 time_of_day=dawn snow_mm_h=2 road_surface=covered",
        "gap_m=30 time_of_day=night headlights=off horizon_cd_m2=0.05",
        "gap_m=9 time_of_day=night paint=red horizon_cd_m2=0.05",
        "gap_m=40 time_of_day=night road_surface=covered bloom=false start_m=4500",
        "gap_m=90 time_of_day=night snow_mm_h=3 plume=0.5 bloom=false",
        "gap_m=60 time_of_day=night visibility_m=120 bloom=false horizon_cd_m2=0.05",
        "gap_m=30 time_of_day=dusk wetness=1 road_surface=bare bloom=false",
        "gap_m=60 time_of_day=night rain_mm_h=5 wetness=1 road_surface=bare",
    };
    int failing = 0, passing = 0;
    for (size_t i = 0; i < COUNT_OF(scenes) * COUNT_OF(lights); i++)
        assert_estimate_covers_frames(lights[i % COUNT_OF(lights)], scenes[i / COUNT_OF(lights)],
                                      &failing, &passing);
    assert_true(failing >= 5 && passing >= 5);
}

TEST(flashing_in_a_drawn_visibility_is_judged_at_its_worst) {
    StudyText study =
        study_text_read("'trial': {'time_of_day': 'night', 'lights': {'lamps': [{'at': [0, 3], "
                        "'candela': 30, 'flash': {'hz': 8}}]}},"
                        "'factors': {'visibility_m': [60, 200, 2000, {'uniform': [60, 2000]}]}");
    Design *design = design_create(study.protocol, study.assets, &study.error);
    assert_ok(design, &study.error);
    double areas_sr[4];
    for (size_t i = 0; i < COUNT_OF(areas_sr); i++) {
        Condition condition = design_condition(design, i);
        FlashVerdict verdict = design_judge_flashes(design, &condition);
        areas_sr[i] = flash_verdict_area_sr(&verdict);
    }
    // A halo is largest in air that is neither clear nor opaque.
    assert_true(areas_sr[1] > 1.1 * fmax(areas_sr[0], areas_sr[2]));
    assert_true(areas_sr[3] >= 0.97 * areas_sr[1]);
    design_destroy(design);
    study_text_close(&study);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_flashing_or_turning_lamp_needs_the_notice),
        cmocka_unit_test(three_flashes_a_second_pass_however_large_and_any_more_fail),
        cmocka_unit_test(a_burst_counts_flash_by_flash_however_rarely_it_comes),
        cmocka_unit_test(lamps_that_take_turns_add_up_in_the_snow_that_both_light),
        cmocka_unit_test(lamps_that_coincide_in_one_trial_may_not_in_another),
        cmocka_unit_test(beacons_flash_once_a_turn_and_opposed_ones_add_up),
        cmocka_unit_test(small_fast_lamps_pass_by_day_and_fail_at_night_in_snow),
        cmocka_unit_test(the_gap_judged_is_the_closest_that_the_trial_reaches),
        cmocka_unit_test(saturated_red_fails_where_its_luminance_alone_would_pass),
        cmocka_unit_test(the_estimate_is_never_less_than_the_area_that_flashes_on_drawn_frames),
        cmocka_unit_test(flashing_in_a_drawn_visibility_is_judged_at_its_worst),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
