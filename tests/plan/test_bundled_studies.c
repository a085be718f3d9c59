// The bundled lamp studies must vary what they ask about and nothing else.
#include "plan/study.h"
#include "support/check.h"
#include "world/light/lamps.h"

static double mean_candela(const Lamp *lamp) {
    const double whole_cycles_s = 60;
    return lamp->candela * flash_mean_level(&lamp->flash, 0, 0, whole_cycles_s);
}

static const Lights *lights_of(const Study *study, size_t condition) {
    Error error = {0};
    const char *value = design_condition(study->design, condition).typical.lights;
    const Lights *lights = assets_lights(study->assets, value, "plow", &error);
    assert_ok(lights, &error);
    return lights;
}

static void check_lamps_match(const char *name, bool spacing_is_the_question) {
    Error error = {0};
    Study study;
    assert_ok(study_open(&study, &(StudyDef){.name = name}, &error), &error);
    const Lights *first = lights_of(&study, 0);
    assert_ptr_not_equal(first, lights_of(&study, 1));
    for (size_t condition = 1; condition < design_condition_count(study.design); condition++) {
        const Lights *other = lights_of(&study, condition);
        assert_int_equal(other->count, first->count);
        for (size_t i = 0; i < first->count; i++) {
            const Lamp *a = &first->lamps[i], *b = &other->lamps[i];
            if (!spacing_is_the_question) assert_near(b->right_m, a->right_m, 0);
            assert_near(b->up_m, a->up_m, 0);
            assert_near(b->width_m * b->height_m, a->width_m * a->height_m, 0);
            assert_near(mean_candela(b), mean_candela(a), 1e-6);
            assert_false(b->only_when_braking);
        }
    }
    study_close(&study);
}

TEST(flash_patterns_are_compared_at_equal_count_place_and_mean_intensity) {
    check_lamps_match("steady-vs-flashing", false);
    check_lamps_match("night-lamps", false);
}

TEST(colours_are_compared_at_equal_count_place_and_mean_intensity) {
    check_lamps_match("night-blizzard", false);
}

TEST(spacings_are_compared_at_equal_count_height_and_mean_intensity) {
    check_lamps_match("lamp-spacing", true);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(flash_patterns_are_compared_at_equal_count_place_and_mean_intensity),
        cmocka_unit_test(colours_are_compared_at_equal_count_place_and_mean_intensity),
        cmocka_unit_test(spacings_are_compared_at_equal_count_height_and_mean_intensity),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
