#include "rig/picture/camera.h"

#include "base/memory.h"
#include "base/paths.h"

enum { CAMERA_FLAKES = 1000 };

bool test_camera_open(TestCamera *camera, Window *window, Backend backend, int lanes,
                      Error *error) {
    *camera = (TestCamera){.files = file_set_create(),
                           .curves = display_curves_srgb(),
                           .codes = NEW(uint8_t, CAMERA_CODES)};
    camera->assets = assets_create(camera->files);
    RendererDef def = {CAMERA_WIDTH_PX,         CAMERA_HEIGHT_PX,   CAMERA_FOV_DEG,
                       .flakes = CAMERA_FLAKES, .backend = backend, .offscreen = true,
                       .lanes = lanes};
    camera->renderer = renderer_create(window, &def, error);
    return camera->renderer != NULL;
}

void test_camera_close(TestCamera *camera) {
    renderer_destroy(camera->renderer);
    if (camera->assets) assets_destroy(camera->assets);
    if (camera->files) file_set_destroy(camera->files);
    free(camera->codes);
}

bool test_camera_shoot(TestCamera *camera, const char *settings, Error *error) {
    Arena arena = {0};
    Params params = params_default();
    Stage stage;
    char *box = path_bundled("models/chart/box.json");
    bool shot = params_set(&params, &arena, "vehicle", box, error) &&
                params_set_words(&params, &arena, settings, error) &&
                stage_init(&stage, camera->assets, &params, 1, error) &&
                renderer_prepare(camera->renderer, &stage, error);
    if (shot) {
        Scene scene;
        scene_at(&stage, 0, 1.0 / 60, &scene);
        renderer_draw(camera->renderer, &scene);
        renderer_read_pixels(camera->renderer, camera->codes);
        camera->is_broken |= renderer_frame_is_broken(camera->renderer);
    }
    free(box);
    arena_release(&arena);
    return shot;
}

double test_camera_mean_light(const TestCamera *camera, PixelRect rect) {
    double sum = 0;
    for (int y = rect.y; y < rect.y + rect.height; y++)
        for (int x = rect.x; x < rect.x + rect.width; x++)
            for (int primary = 0; primary < 3; primary++) {
                uint8_t code = camera->codes[3 * (y * CAMERA_WIDTH_PX + x) + primary];
                sum += camera->curves.luminance[primary][code];
            }
    return sum / (rect.width * rect.height);
}
