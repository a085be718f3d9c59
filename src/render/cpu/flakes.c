#include "render/cpu/flakes.h"

#include <assert.h>
#include <string.h>

#include "base/lanes.h"
#include "base/memory.h"

static int faint_width(int width) {
    return (width + 1) / 2;
}

void cpu_flakes_open(CpuFlakes *flakes, const Frame *frame) {
    const Cloud *cloud = snow_cloud(frame->snow);
    int width = frame->view.width;
    flakes->faint_from_cloud =
        stretch_create(cloud->levels[0].width, 2.0 / cloud->cell_px, faint_width(width));
    flakes->sharp_from_faint = stretch_create(faint_width(width), 0.5, width);
}

void cpu_flakes_close(CpuFlakes *flakes) {
    stretch_destroy(&flakes->faint_from_cloud);
    stretch_destroy(&flakes->sharp_from_faint);
    free(flakes->marks);
    free(flakes->ranked);
}

static Strip guarded_strip(int width, int rows, Pixel **memory) {
    _Static_assert((int)STREAK_GUARD_PX >= (int)WIDEST_LANES,
                   "a row's last vector ends in its guard");
    // An odd count of cache lines keeps the rows of a steep streak from competing for the same
    // ones.
    int stride = ((width + 2 * STREAK_GUARD_PX + 7) & ~7) | 4;
    *memory = (Pixel *)plane_create(4 * (size_t)stride * (size_t)(rows + 2 * STREAK_GUARD_PX + 1));
    return (Strip){*memory + (ptrdiff_t)STREAK_GUARD_PX * (stride + 1), stride, width, 0, rows};
}

void flake_workspace_open(FlakeWorkspace *space, int width) {
    space->sharp = guarded_strip(width, BAND_ROWS, &space->memory[0]);
    space->faint = guarded_strip(faint_width(width), BAND_ROWS / 2, &space->memory[1]);
    space->cells = color_row_create(width);
    space->cloud_rows = row_pair_create(faint_width(width));
    space->faint_rows = row_pair_create(width);
}

void flake_workspace_close(FlakeWorkspace *space) {
    for (int i = 0; i < 2; i++) plane_destroy(space->memory[i]);
    color_row_destroy(&space->cells);
    row_pair_destroy(&space->cloud_rows);
    row_pair_destroy(&space->faint_rows);
    sort_workspace_release(&space->sort);
}

// It touches every page now, and not during the first frames.
static void *with_room(void *items, size_t *capacity, size_t count, size_t size) {
    if (count <= *capacity) return items;
    free(items);
    *capacity = count;
    return memset(memory_zeroed(count, size), 1, count * size);
}

static void make_room(CpuFlakes *flakes, const Frame *frame, size_t batches) {
    if (frame->blending == BLENDING_SORTED)
        flakes->ranked =
            with_room(flakes->ranked, &flakes->ranked_capacity, batches, sizeof(RankedMarks));
    else
        flakes->marks = with_room(flakes->marks, &flakes->marks_capacity, batches, sizeof(Marks));
}

void cpu_flakes_load(CpuFlakes *flakes, const Frame *frame) {
    make_room(flakes, frame, snow_flake_room(frame->snow) / FLAKE_BATCH_LIMIT + 1);
}

void cpu_flakes_begin(CpuFlakes *flakes, const Frame *frame) {
    const Flurry *flurry = frame->flurry;
    size_t count = flurry ? flurry->cluster_count * (size_t)flurry->setting.cluster_size : 0;
    flakes->batch_count = (int)((count + FLAKE_BATCH_LIMIT - 1) / FLAKE_BATCH_LIMIT);
    // Only a free camera sees more than the stage made room for.
    make_room(flakes, frame, (size_t)flakes->batch_count);
}

void cpu_flakes_make_marks(const CpuFlakes *flakes, const Frame *frame, int batch,
                           FlakeWorkspace *space) {
    const Cloud *cloud = snow_cloud(frame->snow);
    const Flurry *flurry = frame->flurry;
    const FlurrySetting *setting = &flurry->setting;
    int size = FLAKE_BATCH_LIMIT / setting->cluster_size, first = batch * size;
    int left = (int)flurry->cluster_count - first;
    cloud->kernels.place(setting, flurry->clusters + first, left < size ? left : size,
                         &space->batch);
    cloud->kernels.light(&flurry->lighting, 0, flurry->lighting.group_count, &space->batch);
    space->in_view += cloud->kernels.project(setting, &space->batch);
    if (frame->blending == BLENDING_SORTED)
        ranked_marks_make(&flakes->ranked[batch], &space->batch, setting, cloud->sprites);
    else
        marks_make(&flakes->marks[batch], &space->batch, setting, cloud->sprites);
}

static void clear_rows(const Strip *strip, int low, int high) {
    memset(strip_row(strip, low), 0, sizeof(Pixel) * (size_t)strip->stride * (size_t)(high - low));
}

void cpu_flakes_draw_band(const CpuFlakes *flakes, const Frame *frame, int low, int high,
                          FlakeWorkspace *space) {
    assert(low % BAND_ROWS == 0 && high - low <= BAND_ROWS);
    Strip *sharp = &space->sharp, *faint = &space->faint;
    sharp->low = low, sharp->high = high;
    faint->low = low / 2, faint->high = (high + 1) / 2;
    // Cleared only now, so that they are in the cache when the flakes fall all over them.
    clear_rows(sharp, low, high);
    clear_rows(faint, faint->low - 1, faint->high + 1);
    row_pair_forget(&space->cloud_rows);
    row_pair_forget(&space->faint_rows);
    if (frame->blending == BLENDING_SORTED)
        ranked_marks_draw(flakes->ranked, flakes->batch_count, sharp, &space->sort);
    else
        marks_draw(flakes->marks, flakes->batch_count, sharp, faint);
}
