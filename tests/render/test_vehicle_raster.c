// The vehicle as OpenGL samples it and as the processor does, which must be the same picture.
#include "base/memory.h"
#include "render/studio.h"
#include "support/check.h"

enum { WIDTH = 611, HEIGHT = 407, PIXELS = WIDTH * HEIGHT };

static const char *const SCENES[] = {
    "gap_m=50",
    "gap_m=200 contrast=1",
    "gap_m=14 time_of_day=night lights=standard",            // several tiles
    "gap_m=5 eye_height_m=3.5 time_of_day=10 cloud_cover=0", // past the screen's edge
    "gap_m=60 road=highway-10km start_m=1966 contrast=0.2",
};

// Release it with free().
static double *luminances_by(Studio *studio, Backend backend, const char *scene) {
    if (!studio->renderer || studio->def.backend != backend)
        studio_use(studio, (RendererDef){WIDTH, HEIGHT, 30, .backend = backend});
    studio_stage(studio, "speed_delta_mph=1 %s", scene);
    studio_shoot(studio, 0.37);
    return studio_luminances(studio);
}

STUDIO_TEST(opengl_and_the_processor_draw_the_same_vehicle) {
    double *by_opengl[COUNT_OF(SCENES)];
    for (size_t i = 0; i < COUNT_OF(SCENES); i++)
        by_opengl[i] = luminances_by(studio, BACKEND_GL, SCENES[i]);
    for (size_t i = 0; i < COUNT_OF(SCENES); i++) {
        double *by_processor = luminances_by(studio, BACKEND_CPU, SCENES[i]);
        double *shares = studio_silhouette(studio), squares = 0, count = 0;
        for (int pixel = 0; pixel < PIXELS; pixel++) {
            double difference = by_processor[pixel] - by_opengl[i][pixel];
            // An edge that falls on a sample may go either way, which is a 17th of a pixel.
            assert_near(difference, 0, 2.0 / 17);
            squares += shares[pixel] > 0 ? difference * difference : 0;
            count += shares[pixel] > 0;
        }
        assert_true(count > 100);
        assert_near(sqrt(squares / count), 0, 0.003);
        free(shares);
        free(by_processor);
        free(by_opengl[i]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(opengl_and_the_processor_draw_the_same_vehicle),
    };
    return cmocka_run_group_tests(tests, studio_set_up, studio_tear_down);
}
