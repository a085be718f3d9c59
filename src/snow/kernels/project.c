// Where each flake falls on the screen, and which mark it leaves. shaders/flakes/move.vert and
// mark.vert do the same on the GPU.
#include "base/lanes.h"
#include "snow/kernels.h"
#include "snow/marks.h"

typedef struct {
    Lanes x, y, dx, dy, width, area;
} Image;

LANES_INLINE Image image_of(const FlurrySetting *setting, const FlakeBatch *batch, int i) {
    const float *eye = setting->eye_velocity_mps;
    Lanes3 at = lanes_load3(batch->at[0] + i, batch->at[1] + i, batch->at[2] + i);
    Lanes3 velocity = {lanes_load(batch->velocity_mps[0] + i) - eye[0],
                       lanes_load(batch->velocity_mps[1] + i) - eye[1],
                       lanes_load(batch->velocity_mps[2] + i) - eye[2]};
    Lanes inverse = 1 / lanes_max(lanes_dot(at, setting->forward), lanes_all(FLAKE_NEAREST_M));
    Lanes x = lanes_dot(at, setting->right) * inverse, y = lanes_dot(at, setting->up) * inverse;
    Lanes away = lanes_dot(velocity, setting->forward), px_per_m = inverse * setting->focal_px;
    Lanes sweep = px_per_m * FLAKE_EXPOSURE_S, width = lanes_load(batch->diameter_m + i) * px_per_m;
    return (Image){
        .x = x * setting->focal_px + 0.5F * setting->width_px,
        .y = y * setting->focal_px + 0.5F * setting->height_px,
        .dx = (lanes_dot(velocity, setting->right) - x * away) * sweep,
        .dy = (lanes_dot(velocity, setting->up) - y * away) * sweep,
        .width = width,
        .area = 0.7854F * width * width * lanes_load(batch->opacity + i),
    };
}

// The run of a streak, as Marks counts them, or -1 for one that misses the screen.
LANES_INLINE Ints run_of(const FlurrySetting *setting, const Image *image, int run_count) {
    const float HALF = 0.5F * STREAK_LIMIT_PX;
    float middle_x = setting->width_px / 2, middle_y = setting->height_px / 2;
    Lanes y = lanes_clamp(image->y, -HALF, setting->height_px + HALF);
    Lanes reach = lanes_min(0.5F * lanes_abs(image->dy), lanes_all(HALF)) + 2.5F;
    Ints run = lanes_truncate((y - reach) * (1.0F / BAND_ROWS) + 1) +
               lanes_truncate((y + reach) * (1.0F / BAND_ROWS) + 1) - 1;
    Ints inside = (run < run_count) & (lanes_abs(image->x - middle_x) < middle_x + HALF) &
                  (lanes_abs(image->y - middle_y) < middle_y + HALF);
    return run | ~inside;
}

int KERNEL(kernel_project)(const FlurrySetting *setting, FlakeBatch *batch) {
    int run_count = marks_run_count((int)setting->height_px), on_screen = 0;
    for (int i = 0; i < batch->count; i += LANES) {
        Image image = image_of(setting, batch, i);
        Lanes length = lanes_max(lanes_max(lanes_abs(image.dx), lanes_abs(image.dy)), lanes_all(1));
        Lanes drawn = lanes_min(length, lanes_all(STREAK_LIMIT_PX));
        Ints is_shape = image.width > SHAPE_PX + SHAPE_PER_STREAK_PX * drawn;
        Lanes shrink = lanes_choose(is_shape, lanes_all(1), drawn / length);
        image.dx *= shrink;
        image.dy *= shrink;

        Lanes cover = lanes_min(image.area / (1.5F * drawn + 0.75F), lanes_all(1));
        Lanes3 color = lanes_load3(batch->color[0] + i, batch->color[1] + i, batch->color[2] + i);
        Lanes shown = lanes_max(color.x, lanes_max(color.y, color.z)) * setting->exposure;
        Ints is_faint = cover * lanes_max(shown, lanes_all(0.5F)) < FAINT_SHARE;
        Ints run = run_of(setting, &image, run_count), misses = run < 0;
        Ints bin = (BIN_STREAKS + run + (is_faint & run_count)) & ~misses;
        bin = (is_shape & BIN_SHAPES) | (~is_shape & bin);

        lanes_store(batch->x_px + i, image.x);
        lanes_store(batch->y_px + i, image.y);
        lanes_store(batch->dx_px + i, image.dx);
        lanes_store(batch->dy_px + i, image.dy);
        lanes_store(batch->width_px + i, image.width);
        lanes_store(batch->area_px + i,
                    lanes_choose(is_shape, image.area, image.area * DEPTH_PER_COVER(cover)));
        memcpy(batch->bin + i, &bin, sizeof bin);
        unsigned inside = lanes_mask((image.x >= 0) & (image.x < setting->width_px) &
                                     (image.y >= 0) & (image.y < setting->height_px));
        if (batch->count - i < LANES) inside &= (1U << (batch->count - i)) - 1;
        on_screen += __builtin_popcount(inside);
    }
    return on_screen;
}
