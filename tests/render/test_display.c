// The last pass, the window, and the veil.
#include "base/memory.h"
#include "render/backend.h"
#include "render/studio.h"
#include "support/check.h"

enum { WIDTH = 203, HEIGHT = 77, PIXELS = WIDTH * HEIGHT };

// Has the back end draw a wall whose light rises from `left` by 1/64 of the horizon's a pixel.
// Returns whether it calls that frame broken.
static bool draw_ramp(Studio *studio, float left) {
    Error error = {0};
    Workers *workers = workers_create(1, &error);
    FrameMaker *maker = frame_maker_create(&studio->def, workers);
    assert_ok(frame_maker_prepare(maker, &studio->stage, &error), &error);
    scene_at(&studio->stage, 0, 1.0 / 60, &studio->scene);
    frame_maker_take_scene(maker, &studio->scene);
    Frame *frame = NEW(Frame, 1);
    *frame = *frame_maker_frame(maker);

    SceneryVertex corners[4];
    for (int i = 0; i < 4; i++) {
        double x = i % 2 ? WIDTH + 0.5 : -0.5, y = i / 2 ? HEIGHT : -HEIGHT;
        Vec3 at = {x - 0.5 * WIDTH, frame->view.focal_px, y};
        corners[i] = (SceneryVertex){.at = floats_of(pose_direction(&frame->view.eye, at)),
                                     .more = glms_vec4_broadcast(left + (float)(x - 0.5) / 64)};
    }
    const SceneryMesh mesh = {4, 4, corners};
    Scenery scenery = {
        .batch_count = 1,
        .batches = {{MATERIAL_PLAIN, MESH_GROUND, (const uint32_t[]){0, 1, 3, 0, 3, 2}, 6}}};
    for (int i = 0; i < MESH_COUNT; i++) scenery.meshes[i] = &mesh;
    frame->scenery = &scenery;
    frame->vehicle.rect = (PixelRect){0};

    Encoding *encoding = NEW(Encoding, 1);
    encoding_init(encoding, &studio->def);
    const BackendCalls *calls =
        studio->backend == BACKEND_GL ? &BACKEND_CALLS_GL : &BACKEND_CALLS_CPU;
    void *backend =
        calls->create(&(BackendDef){&studio->def, encoding, NULL, workers, frame}, &error);
    assert_ok(backend && calls->load(backend, frame, &error), &error);
    calls->draw(backend, frame);
    calls->read_pixels(backend, studio->codes);
    bool is_broken = calls->is_broken(backend);
    calls->destroy(backend);
    free(encoding);
    free(frame);
    frame_maker_destroy(maker);
    workers_destroy(workers);
    return is_broken;
}

STUDIO_TEST(the_tone_curve_is_straight_to_the_knee_and_then_levels_off_at_white) {
    studio_use_screen(studio, WIDTH, HEIGHT, 40);
    studio_stage(studio, "exposure=0.4");
    assert_false(draw_ramp(studio, 0));
    for (int x = 0; x < WIDTH; x++) {
        double light = 0.4 * x / 64;
        double wanted = light < 0.9 ? light : 1 - 2.5 * pow(fmax(1.1 - light, 0), 2);
        assert_near(studio_mean_luminance(studio, (PixelRect){x, 0, 1, HEIGHT}), wanted,
                    x == 0 || light > 1.1 ? 1e-9 : 0.001);
    }
}

STUDIO_TEST(light_that_is_not_a_number_is_noticed) {
    studio_use_screen(studio, WIDTH, HEIGHT, 40);
    studio_stage(studio, "exposure=0.4");
    assert_true(draw_ramp(studio, NAN));
}

STUDIO_TEST(the_window_gets_the_picture_that_files_get) {
    studio_use_screen(studio, 64, 64, 10);
    studio_stage(studio, "lights=steady time_of_day=dusk");
    studio_shoot(studio, 0);
    RendererDef def = studio->def;
    def.offscreen = false;
    Error error = {0};
    WindowDef pixels = {
        .kind = WINDOW_OFFSCREEN, .width = 64, .height = 64, .drawing = WINDOW_DRAW_PIXELS};
    Window *own = studio->window ? NULL : window_create(&pixels, &error);
    Renderer *renderer = renderer_create(own ? own : studio->window, &def, &error);
    assert_ok(renderer && renderer_prepare(renderer, &studio->stage, &error), &error);
    renderer_draw(renderer, &studio->scene);
    uint8_t codes[3 * 64 * 64];
    renderer_read_pixels(renderer, codes);
    assert_memory_equal(codes, studio->codes, sizeof codes);
    if (own) assert_int_equal(window_pixels(own)[64] >> 16 & 255, codes[3 * 64]);
    renderer_destroy(renderer);
    window_destroy(own);
}

STUDIO_TEST(the_veil_takes_its_share_off_all_but_the_vehicle) {
    static const char *const SCENES[] = {
        "road=highway-10km start_m=900",
        "road=highway-10km start_m=900 snow_mm_h=3 visibility_m=300"};
    studio_use_screen(studio, 320, 180, 30);
    for (size_t i = 0; i < 2 * COUNT_OF(SCENES); i++) {
        double veil = i % 2 ? 1 : 0.6, changed = 0;
        studio_stage(studio, "exposure=0.3 gap_m=30 %s", SCENES[i / 2]);
        studio_shoot(studio, 0);
        double *plain = studio_luminances(studio), *shares = studio_silhouette(studio);
        studio_stage(studio, "exposure=0.3 gap_m=30 veil=%g %s", veil, SCENES[i / 2]);
        studio_shoot(studio, 0);
        double inside = 0, inside_count = 0;
        for (int pixel = 0; pixel < 320 * 180; pixel++) {
            double light = studio_luminance(studio, pixel % 320, pixel / 320);
            if (shares[pixel] >= 1) inside += light - plain[pixel], inside_count++;
            if (abs(pixel % 320 - 160) < 45) continue; // the vehicle and its soft edges
            // Each picture is dithered by a code, which is under 0.006 here.
            assert_near(light - 0.3, (1 - veil) * (plain[pixel] - 0.3), 0.008);
            changed += fabs(light - plain[pixel]) > 0.02;
        }
        assert_true(changed > 5000 && inside_count > 1000);
        // Flakes in front of it lose their own brightness over the horizon's, which is slight.
        assert_near(inside / inside_count, 0, i / 2 ? 0.003 : 1e-4);
        free(plain);
        free(shares);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tone_curve_is_straight_to_the_knee_and_then_levels_off_at_white),
        cmocka_unit_test(light_that_is_not_a_number_is_noticed),
        cmocka_unit_test(the_window_gets_the_picture_that_files_get),
        cmocka_unit_test(the_veil_takes_its_share_off_all_but_the_vehicle),
    };
    return studio_run_on_both_back_ends(tests);
}
