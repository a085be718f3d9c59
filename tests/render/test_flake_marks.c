// The marks that single flakes leave on the cpu back end, before they become codes.
#include "base/memory.h"
#include "render/cpu/kernels/passes.h"
#include "render/studio.h"
#include "support/check.h"

enum { WIDTH = 321, HEIGHT = 181 };

typedef struct {
    double green, opacity;
} LayerSums;

static LayerSums sums_of(const Frame *frame) {
    CpuFlakes flakes = {0};
    FlakeWorkspace *space = NEW(FlakeWorkspace, 1);
    cpu_flakes_open(&flakes, frame);
    flake_workspace_open(space, WIDTH);
    snow_draw_cloud(frame->snow);
    cpu_flakes_begin(&flakes, frame);
    cpu_flakes_make_marks(&flakes, frame, 0, space);
    LayerSums sums = {0};
    for (int y = 0; y < HEIGHT; y++) {
        if (y % BAND_ROWS == 0)
            cpu_flakes_draw_band(&flakes, frame, y, y + BAND_ROWS < HEIGHT ? y + BAND_ROWS : HEIGHT,
                                 space);
        PixelRow row = {y, WIDTH, color_row_create(WIDTH), NULL};
        flakes_lay_over_portable(&flakes, frame, &row, true, space);
        for (int x = 0; x < WIDTH; x++)
            sums.green += row.color.planes[1][x], sums.opacity += row.color.planes[3][x];
        color_row_destroy(&row.color);
    }
    flake_workspace_close(space);
    cpu_flakes_close(&flakes);
    free(space);
    return sums;
}

// Eight flakes of one size 10 m ahead, far enough apart not to overlap.
static LayerSums eight_flakes(Studio *studio, double width_px, double move_px,
                              FlakeBlending blending) {
    Error error = {0};
    FrameMaker *maker = frame_maker_create(&studio->def, NULL);
    assert_ok(frame_maker_prepare(maker, &studio->stage, &error), &error);
    Frame *frame = NEW(Frame, 1);
    *frame = *frame_maker_frame(maker);
    scene_at(&studio->stage, 0, 1.0 / 60, &studio->scene);
    Flurry flurry = *snow_compose(frame->snow, &studio->scene);
    double m_per_px = 10 / frame->view.focal_px, speed_mps = move_px * m_per_px / FLAKE_EXPOSURE_S;
    Cluster cluster = {.at = {10, 0, 0.3F},
                       .key = 5,
                       .extent_m = {0, 3, 1.3F},
                       .velocity_mps = {0, (float)(0.8 * speed_mps), (float)(0.6 * speed_mps)},
                       .smallest_m = (float)(width_px * m_per_px),
                       .opacity = 1,
                       .brightness = 1,
                       .hop_m = 1};
    flurry.clusters = &cluster;
    flurry.cluster_count = 1;
    frame->flurry = &flurry;
    frame->blending = blending;
    LayerSums sums = sums_of(frame);
    free(frame);
    frame_maker_destroy(maker);
    return sums;
}

static void stage_still_air(Studio *studio) {
    studio_use(studio, (RendererDef){WIDTH, HEIGHT, 40, .flakes = 8, .overlay = true});
    studio_stage(studio, "start_m=200 speed_delta_mph=0 plow_speed_mph=0 turbulence=0");
}

STUDIO_TEST(a_flake_hides_its_own_area_whatever_its_size_and_streak) {
    static const double WIDTHS_PX[] = {0.2, 0.5, 1, 1.5, 2, 3, 8}, MOVES_PX[] = {0, 3, 12, 24, 60};
    static const FlakeBlending BLENDINGS[] = {BLENDING_ORDER_INDEPENDENT, BLENDING_SORTED};
    stage_still_air(studio);
    for (size_t i = 0; i < COUNT_OF(WIDTHS_PX); i++)
        for (size_t k = 0; k < 2 * COUNT_OF(MOVES_PX); k++) {
            double move_px = MOVES_PX[k / 2], area_px = 8 * M_PI / 4 * WIDTHS_PX[i] * WIDTHS_PX[i];
            LayerSums sums = eight_flakes(studio, WIDTHS_PX[i], move_px, BLENDINGS[k % 2]);
            // Optical depths only approximate a flake that is nearly opaque.
            bool is_dense = area_px / 8 > 0.3 * (1 + 1.5 * move_px);
            assert_near(sums.opacity / area_px, 1, is_dense ? 0.22 : 0.06);
        }
}

STUDIO_TEST(additive_flakes_add_light_and_hide_nothing) {
    stage_still_air(studio);
    for (int width_px = 1; width_px <= 2; width_px++) { // a faint streak and a sharp one
        LayerSums sums = eight_flakes(studio, width_px, 24, BLENDING_ADDITIVE);
        assert_near(sums.opacity, 0, 0);
        assert_near(sums.green / (2 * M_PI * width_px * width_px), 1, 0.3);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_flake_hides_its_own_area_whatever_its_size_and_streak),
        cmocka_unit_test(additive_flakes_add_light_and_hide_nothing),
    };
    return cmocka_run_group_tests(tests, studio_set_up, studio_tear_down);
}
