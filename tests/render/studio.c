#include "render/studio.h"

#include <stdio.h>

#include "assets/assets.h"
#include "base/memory.h"
#include "support/check.h"

int studio_set_up(void **state) {
    Studio *studio = *state = NEW(Studio, 1);
    studio->backend = BACKEND_CPU;
    studio->files = file_set_create();
    studio->assets = assets_create(studio->files);
    studio->scratch = scratch_create();
    // IEC 61966-2-1.
    for (int code = 0; code < 256; code++)
        studio->light_of_code[code] =
            code <= 10 ? code / 255.0 / 12.92 : pow((code / 255.0 + 0.055) / 1.055, 2.4);
    return 0;
}

int studio_set_up_on_gl(void **state) {
    studio_set_up(state);
    ((Studio *)*state)->backend = BACKEND_GL;
    return 0;
}

bool studio_tests_gl(void) {
    const char *only = getenv("PLOWLAB_TEST_BACKEND");
    return !only || strcmp(only, "cpu") != 0;
}

int studio_tear_down(void **state) {
    Studio *studio = *state;
    renderer_destroy(studio->renderer);
    window_destroy(studio->window);
    assets_destroy(studio->assets);
    file_set_destroy(studio->files);
    scratch_destroy(&studio->scratch);
    free(studio->codes);
    free(studio);
    return 0;
}

void studio_use(Studio *studio, RendererDef def) {
    Error error = {0};
    renderer_destroy(studio->renderer);
    free(studio->codes);
    def.offscreen = true;
    if (def.backend == BACKEND_AUTO) def.backend = studio->backend;
    if (def.backend == BACKEND_GL && !studio->window) {
        WindowDef hidden = {.kind = WINDOW_OFFSCREEN, .width = 64, .height = 64};
        assert_ok(studio->window = window_create(&hidden, &error), &error);
    }
    studio->def = def;
    studio->codes = NEW(uint8_t, 3 * (size_t)def.width * (size_t)def.height);
    assert_ok(studio->renderer = renderer_create(studio->window, &def, &error), &error);
}

void studio_use_screen(Studio *studio, int width, int height, double fov_deg) {
    const RendererDef *now = &studio->def;
    if (now->width == width && now->height == height && now->fov_deg == fov_deg && !now->curves)
        return;
    studio_use(studio, (RendererDef){width, height, fov_deg, .flakes = 20000});
}

void studio_stage(Studio *studio, const char *format, ...) {
    char words[2048] = "road=straight lights=off visibility_m=100000 ";
    size_t used = strlen(words);
    va_list values;
    va_start(values, format);
    vsnprintf(words + used, sizeof words - used, format, values);
    va_end(values);

    Params params = params_default();
    Error error = {0};
    assert_ok(params_set_words(&params, &studio->scratch.arena, words, &error), &error);
    assert_ok(stage_init(&studio->stage, studio->assets, &params, 1, &error), &error);
    assert_ok(renderer_prepare(studio->renderer, &studio->stage, &error), &error);
}

void studio_drive(Studio *studio, double gap_m, double speed_mps, double offset_m) {
    const MotionScript *script = &studio->stage.trajectory.script;
    TrajectoryPoint onset = script_at(script, 0);
    studio->row = (DriveRow){onset.own_m + onset.gap_m - gap_m, (float)speed_mps,
                             .lane_offset_m = (float)offset_m};
    studio->stage.trajectory = trajectory_driven(script, 0, &studio->row, 1);
}

void studio_shoot(Studio *studio, double time_s) {
    scene_at(&studio->stage, time_s, 1.0 / 60, &studio->scene);
    studio_draw(studio);
}

void studio_draw(Studio *studio) {
    renderer_draw(studio->renderer, &studio->scene);
    renderer_read_pixels(studio->renderer, studio->codes);
}

static size_t code_count(const Studio *studio) {
    return 3 * (size_t)studio->def.width * (size_t)studio->def.height;
}

double studio_rms_codes_from(const Studio *studio, const uint8_t *codes) {
    double sum = 0;
    for (size_t i = 0; i < code_count(studio); i++)
        sum += (codes[i] - studio->codes[i]) * (codes[i] - studio->codes[i]);
    return sqrt(sum / (double)code_count(studio));
}

uint8_t *studio_copy_codes(const Studio *studio) {
    return memcpy(NEW(uint8_t, code_count(studio)), studio->codes, code_count(studio));
}

Color studio_color(const Studio *studio, int x, int y) {
    const uint8_t *rgb = &studio->codes[3 * ((studio->def.height - 1 - y) * studio->def.width + x)];
    const double *light = studio->light_of_code;
    return (Color){light[rgb[0]], light[rgb[1]], light[rgb[2]]};
}

double studio_luminance(const Studio *studio, int x, int y) {
    Color color = studio_color(studio, x, y);
    const DisplayCurves *curves = studio->def.curves;
    if (!curves) return 0.2126 * color.r + 0.7152 * color.g + 0.0722 * color.b;
    const uint8_t *rgb = &studio->codes[3 * ((studio->def.height - 1 - y) * studio->def.width + x)];
    return (double)curves->luminance[0][rgb[0]] + curves->luminance[1][rgb[1]] +
           curves->luminance[2][rgb[2]];
}

double studio_mean_luminance(const Studio *studio, PixelRect rect) {
    double sum = 0;
    for (int y = rect.y; y < rect.y + rect.height; y++)
        for (int x = rect.x; x < rect.x + rect.width; x++) sum += studio_luminance(studio, x, y);
    return sum / (rect.width * rect.height);
}

double *studio_luminances(const Studio *studio) {
    int width = studio->def.width, height = studio->def.height;
    double *luminances = NEW(double, (size_t)width *(size_t)height);
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++) luminances[y * width + x] = studio_luminance(studio, x, y);
    return luminances;
}

double studio_horizon(const Studio *studio) {
    return studio_mean_luminance(
        studio, (PixelRect){0, studio->def.height / 2 + 2, studio->def.width / 8, 16});
}

double studio_focal_px(const Studio *studio) {
    return studio->def.width / 2.0 / tan(studio->def.fov_deg / 2 * M_PI / 180);
}

const char *studio_box(Studio *studio, double width_m, double height_m) {
    char name[64], text[512];
    double x = width_m / 2, z = height_m;
    snprintf(name, sizeof name, "box-%gx%g.obj", width_m, height_m);
    snprintf(text, sizeof text,
             "v %g 0 0\nv %g 0 0\nv %g 0 %g\nv %g 0 %g\nv %g 6 0\nv %g 6 0\nv %g 6 %g\nv %g 6 %g\n"
             "f 1 2 3 4\nf 8 7 6 5\nf 1 5 6 2\nf 2 6 7 3\nf 3 7 8 4\nf 4 8 5 1\n",
             -x, x, x, z, -x, z, -x, x, x, z, -x, z);
    scratch_write(&studio->scratch, name, text);
    snprintf(text, sizeof text, "{\"model\": \"%s\", \"forward\": \"+y\", \"up\": \"+z\"}", name);
    snprintf(name, sizeof name, "box-%gx%g.json", width_m, height_m);
    return scratch_write(&studio->scratch, name, text);
}

const char *studio_car(Studio *studio, const char *model_path) {
    char name[256], text[1024];
    snprintf(name, sizeof name, "%s.json", strrchr(model_path, '/') + 1);
    snprintf(text, sizeof text, "{\"model\": \"%s\", \"width_m\": 1.8}", model_path);
    return scratch_write(&studio->scratch, name, text);
}

void check_error_within(double error, double tolerance, double *worst, const char *file, int line) {
    check_near(error, 0, tolerance, "the error", file, line);
    *worst = fmax(*worst, fabs(error));
}
