// Flakes laid over one another from far to near: the slow and exact way to blend them.
#pragma once

#include "render/cpu/flake_marks.h"

typedef struct {
    float depth_m;
    float softness_px; // of a streak, and 0 for a shape
    union {
        FlakeStreak streak;
        Stamp stamp;
    };
} RankedMark;

// The marks of one batch.
typedef struct {
    int count;
    RowSpan rows[FLAKE_BATCH_LIMIT];
    RankedMark marks[FLAKE_BATCH_LIMIT];
} RankedMarks;

// It starts as {0}.
typedef struct {
    size_t capacities[2];
    struct RankedItem *items[2];
} SortWorkspace;

void ranked_marks_make(RankedMarks *ranked, const FlakeBatch *batch, const FlurrySetting *setting,
                       const Sprites *sprites);
// Sorts the marks of `count` batches that touch the band, and leaves premultiplied colour there.
void ranked_marks_draw(const RankedMarks *ranked, int count, const Strip *band,
                       SortWorkspace *space);
void sort_workspace_release(SortWorkspace *space);
