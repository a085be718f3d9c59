// Wind-field files: their grid, obstacles and emitters, and what is said of a faulty one.
#include <stdio.h>

#include "assets/wind_field.h"
#include "base/memory.h"
#include "snow/weather.h"
#include "support/check.h"

static bool read_text(Weather *weather, const char *text, WindField *field, Error *error) {
    const char *path = scratch_write(&weather->scratch, "wind.json", text);
    FileSet *files = file_set_create();
    const SourceFile *file = file_set_open(files, FILE_WIND_FIELD, path, error);
    assert_ok(file, error);
    bool ok = wind_field_read(field, file, error);
    file_set_destroy(files);
    return ok;
}

WEATHER_TEST(a_grid_is_interpolated_with_x_running_fastest_and_blends_into_the_wind_outside) {
    WindField field;
    Error error = {0};
    // The wind is (x, y, z) / 2.
    assert_ok(
        read_text(weather,
                  "\xef\xbb\xbf{\"Grid\": {\"from\": [0, 0, 0], \"to\": [2, 4, 6], // a box\r\n"
                  "\"nodes\": [2, 2, \"2\"], \"wind_mps\": [[0,0,0], [1,0,0], [0,2,0], [1,2,0],"
                  "[0,0,3], [1,0,3], [0,2,3], [1,2,3],]}}",
                  &field, &error),
        &error);
    Vec3 outside = {9, 0, 0}, wind = wind_field_at(&field, (Vec3){0.5, 3, 2}, outside);
    assert_near(vec3_length(vec3_sub(wind, (Vec3){0.25, 1.5, 1})), 0, 1e-9);
    assert_near(wind_field_at(&field, (Vec3){3, 0, 0}, outside).x, 5, 1e-9);
    assert_near(wind_field_at(&field, (Vec3){4.1, 0, 0}, outside).x, 9, 0);
    wind_field_release(&field);
}

WEATHER_TEST(a_faulty_file_is_refused_with_its_line_and_the_cause) {
    static const char *const CASES[][2] = {
        {"{}", "empty"},
        {"{\"obstacle\": []}", "\"obstacles\""},
        {"{\"obstacles\": 3}", "must be a list"},
        {"{\"obstacles\": [{\"from\": [0,0,0], \"to\": [1,-1,1]}]}", "lowest corner"},
        {"{\"obstacles\": [{\"from\": [0,0,0]}]}", "\"to\""},
        {"{\"obstacles\": [1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1]}", "the limit is 15"},
        {"{\"grid\": {\"from\": [0,0,0], \"to\": [1,1,1], \"nodes\": [256,256,256], "
         "\"wind_mps\": [[0,0,0]]}}",
         "need 16777216"},
        {"{\"grid\": {\"from\": [0,0,0], \"to\": [1,1,1], \"nodes\": [2,1,2]}}", "2"},
        {"{\"emitters\": [{\"shape\": \"cone\", \"at\": [0,0,0]}]}", "sphere"},
        {"{\"emitters\": [{\"shape\": \"line\", \"at\": [0,0,0]}]}", "\"along\""},
        {"{\"emitters\": [{\"shape\": \"point\", \"at\": [0,0,0], \"radius_m\": 1}]}", "radius_m"},
        {"{\"emitters\": [{\"shape\": \"point\", \"at\": [0,0,0], \"velocity_mps\": [0,99,0]}]}",
         "between -60 and 60"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        WindField field;
        Error error = {0};
        assert_false(read_text(weather, CASES[i][0], &field, &error));
        assert_int_equal(error.kind, ERROR_INPUT);
        assert_contains(error.message, "wind.json:1:");
        assert_contains(error.message, CASES[i][1]);
        wind_field_release(&field);
    }
}

static Vec3 on_site(const Weather *weather, Vec3 world) {
    return pose_to_local(&snow_air_flow(weather->snow)->site, world);
}

// Of the flakes over the road, about this far past the field's origin.
static double leftward_mps(const Weather *weather, double ahead_m) {
    double sum = 0, count = 0;
    for (const Flake *flake = weather->flakes; flake < weather->flakes + weather->count; flake++) {
        Vec3 at = on_site(weather, flake->at);
        if (fabs(at.y - ahead_m) > 2 || fabs(at.x) > 4 || at.z < 0.5) continue;
        sum -= vec3_dot(flake->velocity_mps, weather->scene.eye.right);
        count++;
    }
    return sum / count;
}

WEATHER_TEST(the_bundled_field_jets_through_its_gap_and_is_calm_behind_its_buildings) {
    weather_stage(weather, 50000,
                  "snow_mm_h=3 wind_mps=7 wind_from_deg=90 wind_field=building-gap");
    weather_at(weather, 2.2); // 25 m before the gap
    assert_true(leftward_mps(weather, 0) > 9);
    assert_true(leftward_mps(weather, -15) < 2);
}

// A standing subject, with a field whose origin is 15 m ahead.
static void stage_field(Weather *weather, const char *name, const char *keys, const char *more) {
    char text[512];
    snprintf(text, sizeof text, "{\"ahead_m\": 15, %s}", keys);
    weather_stage(weather, 30000, "plow_speed_mph=0 gap_m=200 wind_field=%s %s",
                  scratch_write(&weather->scratch, name, text), more);
    weather_at(weather, 1);
}

WEATHER_TEST(falling_snow_bounces_off_a_wall_and_none_is_in_it_or_seen_through_it) {
    stage_field(weather, "wall.json", "\"obstacles\": [{\"from\": [-30,0,0], \"to\": [30,4,30]}]",
                "snow_mm_h=3 wind_mps=2.9 wind_from_deg=180 gustiness=0");
    int bounced = 0;
    for (const Flake *flake = weather->flakes; flake < weather->flakes + weather->count; flake++) {
        assert_true(on_site(weather, flake->at).y < 0.001);
        bounced += vec3_dot(flake->velocity_mps, weather->scene.eye.forward) < 0;
    }
    assert_true(bounced > 50);
}

WEATHER_TEST(emitted_flakes_do_not_pass_through_a_thin_wall) {
    stage_field(
        weather, "thin.json",
        "\"obstacles\": [{\"from\": [0,-5,0], \"to\": [0.05,5,9]}], \"emitters\": [{\"shape\": "
        "\"point\", \"at\": [-2,0,3], \"velocity_mps\": [20,0,0]}]",
        "wind_mps=10 wind_from_deg=-90");
    assert_true(weather->count > 1000);
    for (const Flake *flake = weather->flakes; flake < weather->flakes + weather->count; flake++)
        assert_true(on_site(weather, flake->at).x < 0.001);
}

// They live for a tenth of a second, and so stay where they were born.
WEATHER_TEST(each_emitter_fills_its_shape_at_its_rate) {
    static const struct {
        const char *name, *keys;
        Vec3 low, high;
    } SHAPES[] = {
        {"point", "", {0, 0, 2}, {0, 0, 2}},
        {"line", "\"along\": [3,0,0],", {0, 0, 2}, {3, 0, 2}},
        {"sphere", "\"radius_m\": 1,", {-1, -1, 1}, {1, 1, 3}},
        {"plane", "\"along\": [-2,0,0], \"across\": [0,3,0],", {-2, 0, 2}, {0, 3, 2}},
    };
    for (size_t i = 0; i < COUNT_OF(SHAPES); i++) {
        char keys[256];
        snprintf(keys, sizeof keys,
                 "\"emitters\": [{\"shape\": \"%s\", %s \"at\": [0,0,2], \"life_s\": 0.1, "
                 "\"flakes_per_s\": 100000}]",
                 SHAPES[i].name, SHAPES[i].keys);
        stage_field(weather, SHAPES[i].name, keys, "wind_mps=0");
        assert_near(weather->in_view, 10000, 100);
        Vec3 low = {1e9, 1e9, 1e9}, high = {-1e9, -1e9, -1e9};
        for (size_t k = 0; k < weather->count; k++) {
            Vec3 at = on_site(weather, weather->flakes[k].at);
            low = (Vec3){fmin(low.x, at.x), fmin(low.y, at.y), fmin(low.z, at.z)};
            high = (Vec3){fmax(high.x, at.x), fmax(high.y, at.y), fmax(high.z, at.z)};
        }
        assert_near(vec3_length(vec3_sub(low, SHAPES[i].low)), 0, 0.3);
        assert_near(vec3_length(vec3_sub(high, SHAPES[i].high)), 0, 0.3);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            a_grid_is_interpolated_with_x_running_fastest_and_blends_into_the_wind_outside),
        cmocka_unit_test(a_faulty_file_is_refused_with_its_line_and_the_cause),
        cmocka_unit_test(the_bundled_field_jets_through_its_gap_and_is_calm_behind_its_buildings),
        cmocka_unit_test(falling_snow_bounces_off_a_wall_and_none_is_in_it_or_seen_through_it),
        cmocka_unit_test(emitted_flakes_do_not_pass_through_a_thin_wall),
        cmocka_unit_test(each_emitter_fills_its_shape_at_its_rate),
    };
    return cmocka_run_group_tests(tests, weather_set_up, weather_tear_down);
}
