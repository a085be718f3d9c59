// The last pass, whose shader and whose twin on the processor must give the same picture.
#include "base/memory.h"
#include "render/display/display.h"
#include "render/studio.h"
#include "support/check.h"

enum { WIDTH = 203, HEIGHT = 77, PIXELS = WIDTH * HEIGHT, ROW_LENGTH = 204 };

static Target target_of(int width, int height, GLenum format,
                        float (*value)(int x, int y, int channel)) {
    Target target;
    Error error = {0};
    assert_ok(gl_target_create(&target, width, height, format, false, &error), &error);
    float *values = NEW(float, 4 * (size_t)width * (size_t)height);
    for (int i = 0; i < 4 * width * height; i++)
        values[i] = value(i / 4 % width, i / 4 / width, i % 4);
    gl_texture_bind(0, target.color);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, width, height, GL_RGBA, GL_FLOAT, values);
    free(values);
    return target;
}

// From black to three times the horizon, in steps that half floats hold exactly.
static float ramp(int x, __attribute__((unused)) int y, __attribute__((unused)) int channel) {
    return (float)x / 64;
}

static float speckle(int x, int y, int channel) {
    return (float)((x * 7 + y * 13 + channel * 5) % 17) / (channel == 3 ? 16.0F : 40.0F);
}

static float haze(int x, int y, int channel) {
    return channel == 3 ? 0 : speckle(x, y, channel);
}

// Release the RGBA bytes with free().
static uint8_t *picture_of(const Studio *studio, RendererDef def, Layers layers) {
    Error error = {0};
    def.width = WIDTH, def.height = HEIGHT, def.offscreen = true;
    Display *display = display_create(&def, &error);
    assert_ok(display, &error);
    if (display_reads_memory(display)) layers.flakes.texture = 0;
    display_draw(display, &layers, &studio->stage);
    uint8_t *rgba = NEW(uint8_t, 4 * (size_t)PIXELS);
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, rgba);
    display_destroy(display);
    return rgba;
}

static void assert_alike_on_both(const Studio *studio, RendererDef def, Layers layers) {
    def.backend = BACKEND_GL;
    uint8_t *by_shader = picture_of(studio, def, layers);
    def.backend = BACKEND_CPU;
    uint8_t *by_processor = picture_of(studio, def, layers);
    int different = 0;
    for (int i = 0; i < 4 * PIXELS; i++) {
        assert_near(by_processor[i], by_shader[i], 1);
        different += by_processor[i] != by_shader[i];
    }
    assert_true(different < PIXELS / 20);
    free(by_processor);
    free(by_shader);
}

STUDIO_TEST(the_shader_and_the_processor_agree) {
    studio_use_screen(studio, 64, 64, 40);
    studio_stage(studio, "time_of_day=dusk exposure=0.4");
    Target scene = target_of(WIDTH, HEIGHT, GL_RGBA16F, ramp);
    Target glow = target_of(23, 9, GL_RGBA32F, haze);
    Target flakes = target_of(ROW_LENGTH, HEIGHT, GL_RGBA16F, speckle);
    uint16_t *halves = NEW(uint16_t, 4 * (size_t)ROW_LENGTH * HEIGHT);
    glReadPixels(0, 0, ROW_LENGTH, HEIGHT, GL_RGBA, GL_HALF_FLOAT, halves);
    FlakeLayer layer = {flakes.color, halves, ROW_LENGTH};

    assert_alike_on_both(studio, (RendererDef){0}, (Layers){&scene, &glow, layer});
    assert_alike_on_both(studio, (RendererDef){0}, (Layers){0});
    assert_alike_on_both(studio, (RendererDef){.overlay = true}, (Layers){.flakes = layer});
    assert_alike_on_both(studio, (RendererDef){.overlay = true, .veil = 0.3},
                         (Layers){.flakes = layer});
    free(halves);
    gl_target_destroy(&flakes);
    gl_target_destroy(&glow);
    gl_target_destroy(&scene);
}

STUDIO_TEST(the_tone_curve_is_straight_to_the_knee_and_then_levels_off_at_white) {
    studio_use_screen(studio, 64, 64, 40);
    studio_stage(studio, "exposure=0.4");
    Target scene = target_of(WIDTH, HEIGHT, GL_RGBA16F, ramp);
    for (Backend backend = BACKEND_GL; backend <= BACKEND_CPU; backend++) {
        uint8_t *rgba =
            picture_of(studio, (RendererDef){.backend = backend}, (Layers){.scene = &scene});
        for (int x = 0; x < WIDTH; x++) {
            double shown = 0, light = 0.4 * x / 64;
            for (int y = 0; y < HEIGHT; y++)
                shown += studio->light_of_code[rgba[4 * (y * WIDTH + x)]] / HEIGHT;
            double wanted = light < 0.9 ? light : 1 - 2.5 * pow(fmax(1.1 - light, 0), 2);
            assert_near(shown, wanted, x == 0 || light > 1.1 ? 1e-9 : 0.001);
        }
        free(rgba);
    }
    gl_target_destroy(&scene);
}

STUDIO_TEST(the_window_gets_the_picture_that_files_get) {
    studio_use_screen(studio, 64, 64, 10);
    studio_stage(studio, "lights=steady time_of_day=dusk");
    studio_shoot(studio, 0);
    RendererDef def = studio->def;
    def.offscreen = false;
    Error error = {0};
    Renderer *renderer = renderer_create(&def, &error);
    assert_ok(renderer && renderer_prepare(renderer, &studio->stage, &error), &error);
    renderer_draw(renderer, &studio->scene);
    uint8_t codes[3 * 64 * 64];
    renderer_read_pixels(renderer, codes);
    assert_memory_equal(codes, studio->codes, sizeof codes);
    renderer_destroy(renderer);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_shader_and_the_processor_agree),
        cmocka_unit_test(the_tone_curve_is_straight_to_the_knee_and_then_levels_off_at_white),
        cmocka_unit_test(the_window_gets_the_picture_that_files_get),
    };
    return cmocka_run_group_tests(tests, studio_set_up, studio_tear_down);
}
