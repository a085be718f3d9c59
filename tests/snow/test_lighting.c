// The light that flakes scatter, against Allard's law and Henyey and Greenstein's function.
#include "base/memory.h"
#include "base/random.h"
#include "snow/kernels.h"
#include "support/check.h"

static const double VISIBILITY_M = 300, HORIZON_CD_M2 = 50;

static double henyey_greenstein(double g, double cosine) {
    return (1 - g * g) / (4 * M_PI * pow(1 + g * g - 2 * g * cosine, 1.5));
}

// The eye is at the origin.
static double expected_red(const Scene *scene, Vec3 at) {
    double sum = 0;
    for (const Light *light = scene->lights; light < scene->lights + scene->light_count; light++) {
        Vec3 ray = vec3_sub(at, light->at), travel = vec3_unit(ray);
        double metres = vec3_length(ray), cosine = -vec3_dot(travel, vec3_unit(at));
        double beam =
            light->focus > 0 ? pow(fmax(vec3_dot(travel, light->aim), 0), light->focus) : 1;
        double phase =
            0.75 * henyey_greenstein(0.67, cosine) + 0.25 * henyey_greenstein(-0.67, cosine);
        sum += light->color.r * light->candela * beam / (metres * metres) * phase *
               pow(0.05, (metres + vec3_length(at)) / VISIBILITY_M);
    }
    return sum / HORIZON_CD_M2;
}

static Color lit_color(Scene scene, double exposure, Vec3 at) {
    Stage stage = {.params = {.visibility_m = VISIBILITY_M,
                              .horizon_cd_m2 = HORIZON_CD_M2,
                              .exposure = exposure},
                   .sky = {.horizon = {1, 1, 1}, .ambient_up = {1, 1, 1}}};
    scene.stage = &stage;
    Lighting lighting;
    lighting_take(&lighting, &scene);
    FlakeBatch *batch = NEW(FlakeBatch, 1);
    batch->count = 1;
    batch->at[0][0] = (float)at.x, batch->at[1][0] = (float)at.y, batch->at[2][0] = (float)at.z;
    kernels_choose(false).light(&lighting, 0, lighting.group_count, batch);
    Color color = {batch->color[0][0], batch->color[1][0], batch->color[2][0]};
    free(batch);
    return color;
}

// At places in view that are clear of the lamps, and dim enough to be under the knee.
static void assert_lit_within(const Scene *scene, double tolerance) {
    Random random = random_stream(1, "places");
    double sum_of_errors = 0;
    for (int i = 0; i < 500; i++) {
        double ahead_m = random_between(&random, 4, 45);
        Vec3 at = {ahead_m * random_between(&random, -0.3, 0.3), ahead_m,
                   ahead_m * random_between(&random, -0.1, 0.15)};
        if (fabs(ahead_m - 30) < 4) continue;
        double error = lit_color(*scene, 1e-4, at).r / expected_red(scene, at) - 1;
        assert_near(error, 0, tolerance);
        sum_of_errors += fabs(error);
    }
    assert_near(sum_of_errors / 500, 0, 0.03);
}

static Scene one_amber_lamp(void) {
    return (Scene){.lamp_count = 1,
                   .light_count = 1,
                   .lights = {{.at = {0, 30, 1}, .color = {3, 0.5, 0}, .candela = 300}}};
}

TEST(a_lamp_lights_flakes_in_front_of_it_and_behind_it) {
    Scene scene = one_amber_lamp();
    assert_lit_within(&scene, 0.05);
}

TEST(a_beam_lights_flakes_by_their_angle_from_its_aim) {
    Scene scene = {.headlight_count = 2, .light_count = 2};
    for (int i = 0; i < 2; i++)
        scene.lights[i] = (Light){{1.4 * i - 0.7, -1, -0.5}, {0, 1, 0}, {1, 1, 1}, 6000, 20};
    assert_lit_within(&scene, 0.15);
}

TEST(every_lamp_counts_though_distant_ones_are_merged) {
    Scene scene = {.lamp_count = 8, .light_count = 8};
    for (int i = 0; i < 8; i++)
        scene.lights[i] = (Light){.at = {i % 2 ? 1.1 : -1.1, 30, 0.35 * i},
                                  .color = {1, 1, 1},
                                  .candela = i == 3 ? 0 : 100 + 30 * i};
    assert_lit_within(&scene, 0.15);
}

TEST(snow_too_bright_for_the_display_keeps_its_hue_and_grows_as_the_root) {
    Scene scene = one_amber_lamp();
    scene.lights[0].candela = 1e4;
    Color dimmer = lit_color(scene, 1, (Vec3){0, 27, 1});
    scene.lights[0].candela = 4e4;
    Color brighter = lit_color(scene, 1, (Vec3){0, 27, 1});
    assert_near(brighter.r / dimmer.r, 2, 0.01);
    assert_near(brighter.r / brighter.g, 6, 0.01);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_lamp_lights_flakes_in_front_of_it_and_behind_it),
        cmocka_unit_test(a_beam_lights_flakes_by_their_angle_from_its_aim),
        cmocka_unit_test(every_lamp_counts_though_distant_ones_are_merged),
        cmocka_unit_test(snow_too_bright_for_the_display_keeps_its_hue_and_grows_as_the_root),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
