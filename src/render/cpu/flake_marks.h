// A batch of flakes as marks, sorted by the bands of the screen that they touch.
#pragma once

#include "snow/kernels.h"
#include "snow/marks.h"
#include "snow/sprites.h"
#include "snow/stamp.h"

typedef struct {
    float x, y, dx, dy;
    Pixel value; // summed over the whole streak
} FlakeStreak;

typedef struct {
    Stamp stamp;
    bool is_blurred; // by its motion, so that the stamp is for half the resolution
} Shape;

typedef struct {
    float low, high;
} RowSpan;

// The marks of one batch.
typedef struct {
    int shape_count, run_count;
    uint16_t starts[BIN_LIMIT + 1]; // of each bin of streaks
    // Streaks grow from the front, and shapes from the back.
    union {
        FlakeStreak streaks[FLAKE_BATCH_LIMIT];
        Shape shapes[FLAKE_BATCH_LIMIT];
    };
    RowSpan shape_rows[FLAKE_BATCH_LIMIT]; // of each shape from the back, for a band to pick out
                                           // its own
} Marks;

// The mark of one flake, by its bin.
Stamp marks_stamp_of(const FlakeBatch *batch, int i, const FlurrySetting *setting,
                     const Sprites *sprites);
static inline FlakeStreak marks_streak_of(const FlakeBatch *batch, int i) {
    Pixel color = {batch->color[0][i], batch->color[1][i], batch->color[2][i], 1};
    return (FlakeStreak){batch->x_px[i], batch->y_px[i], batch->dx_px[i], batch->dy_px[i],
                         color * batch->area_px[i]};
}

void marks_make(Marks *marks, const FlakeBatch *batch, const FlurrySetting *setting,
                const Sprites *sprites);
// Draws `count` batches in turn.
// `faint` is the same band at half the resolution, and is drawn one pixel beyond each edge too.
// Both need STREAK_GUARD_PX of room on every side, which is left holding rubbish.
void marks_draw(const Marks *marks, int count, const Strip *band, const Strip *faint);
