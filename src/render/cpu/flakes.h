// The flakes, in two rounds of jobs. The first turns each batch of them into marks. The second
// draws each band from every batch in turn, so the order of its sums is fixed.
#pragma once

#include "render/cpu/flake_marks.h"
#include "render/cpu/flake_sort.h"
#include "render/cpu/rows.h"
#include "render/prepare/frame.h"

// It starts as {0}.
typedef struct {
    int batch_count;
    size_t marks_capacity, ranked_capacity;
    Marks *marks;
    RankedMarks *ranked; // in their place, when the flakes are sorted
    Stretch faint_from_cloud, sharp_from_faint;
} CpuFlakes;

// What a thread works in.
typedef struct {
    FlakeBatch batch;
    int in_view;
    Strip sharp, faint; // of a band: summed optical depths, or when sorted premultiplied colour
    Pixel *memory[2];
    ColorRow cells;
    RowPair cloud_rows; // as wide as `faint`
    RowPair faint_rows; // laid over the cloud, and as wide as `sharp`
    SortWorkspace sort;
} FlakeWorkspace;

void cpu_flakes_open(CpuFlakes *flakes, const Frame *frame);
void cpu_flakes_close(CpuFlakes *flakes);
void flake_workspace_open(FlakeWorkspace *space, int width);
void flake_workspace_close(FlakeWorkspace *space);
void cpu_flakes_load(CpuFlakes *flakes, const Frame *frame);

// Counts the frame's batches.
void cpu_flakes_begin(CpuFlakes *flakes, const Frame *frame);
void cpu_flakes_make_marks(const CpuFlakes *flakes, const Frame *frame, int batch,
                           FlakeWorkspace *space);
// Draws the rows from `low`, a multiple of BAND_ROWS, up to `high` into the workspace. A kernel
// must then lay each of them over the picture, which also clears it.
void cpu_flakes_draw_band(const CpuFlakes *flakes, const Frame *frame, int low, int high,
                          FlakeWorkspace *space);
