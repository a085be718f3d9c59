// Draws the scenery a row at a time. Solid triangles first mark the pixels where each is the
// nearest, so that only those are shaded.
#include "base/memory.h"
#include "render/cpu/kernels/passes.h"
#include "render/cpu/kernels/run.h"

static RunShader *const SHADERS[MATERIAL_COUNT] = {
    [MATERIAL_ROAD] = KERNEL(shade_road),   [MATERIAL_LAND] = KERNEL(shade_land),
    [MATERIAL_PLAIN] = KERNEL(shade_plain), [MATERIAL_WALL] = KERNEL(shade_wall),
    [MATERIAL_SKY] = KERNEL(shade_sky),     [MATERIAL_STAR] = KERNEL(shade_star),
    [MATERIAL_DISC] = KERNEL(shade_disc),   [MATERIAL_ROAD_FRINGE] = KERNEL(shade_road_fringe),
    [MATERIAL_TINT] = KERNEL(shade_tint),   [MATERIAL_TREE] = KERNEL(shade_tree),
    [MATERIAL_BAR] = KERNEL(shade_bar)};

enum { NO_SPAN = -1, ROW_END = -2 };

// The first pixel whose centre is at or past x, within the triangle's bounds.
LANES_INLINE Ints pixels_from(const ScreenTriangle *triangle, Lanes x) {
    return lanes_truncate(-lanes_floor(0.5F - lanes_clamp(x, triangle->left, triangle->right)));
}

LANES_INLINE void add_spans(SpanList *lists, const SceneryTriangle *triangle, Lanes y) {
    const ScreenTriangle *screen = &triangle->screen;
    Lanes left, right;
    triangle_bounds_at(screen, y, &left, &right);
    Ints first = pixels_from(screen, left), end = pixels_from(screen, right);
    unsigned rows = lanes_mask((first < end) & (y >= screen->bottom) & (y < screen->top));
    for (; rows; rows &= rows - 1) {
        int row = __builtin_ctz(rows);
        lists[row].spans[lists[row].count++] = (PixelSpan){triangle, first[row], end[row]};
    }
}

void KERNEL(scenery_find_spans)(const CpuScenery *scenery, SpanList *lists, int low) {
    Lanes y = centres_from(low);
    for (int i = 0; i < LANES; i++) lists[i].count = lists[i].solid_count = 0;
    for (size_t number = 0; number < scenery->chunk_count; number++) {
        const SceneryChunk *chunk = &scenery->chunks[number];
        if (chunk->all_rows.first >= low + LANES || chunk->all_rows.end <= low) continue;
        for (SpanList *list = lists; list < lists + LANES; list++)
            if (list->count + (size_t)chunk->count > list->capacity)
                RESERVE(list->spans, list->capacity, list->count + (size_t)chunk->count);
        for (int i = 0; i < chunk->count; i++)
            if (chunk->rows[i].first < low + LANES && chunk->rows[i].end > low)
                add_spans(lists, &chunk->triangles[i], y);
        if (material_blends(chunk->batch->material)) continue;
        for (int i = 0; i < LANES; i++) lists[i].solid_count = lists[i].count;
    }
}

LANES_INLINE Lanes nearness_from(const PixelSpan *span, int y) {
    const ScreenTriangle *screen = &span->triangle->screen;
    float first = plane_at(&screen->nearness, (float)span->first + 0.5F - screen->left,
                           (float)y + 0.5F - screen->bottom);
    return first + screen->nearness.per_x * lanes_from_ints(lanes_numbers());
}

// Vectors keep to their own places in the row, where a load never waits for two stores.
LANES_INLINE void mark_nearest(const PixelRow *row, int32_t *nearest, const PixelSpan *span,
                               int32_t number) {
    float *nearnesses = row->nearness, per_x = span->triangle->screen.nearness.per_x;
    int x = span->first & -LANES, first = span->first, end = span->end;
    Lanes nearness = nearness_from(span, row->y) + (float)(x - first) * per_x;
    Ints inside = lanes_numbers() >= first - x;
    for (; x < end; x += LANES, nearness += LANES * per_x, inside = (Ints){0} - 1) {
        Lanes before = lanes_load(nearnesses + x);
        Ints wins = inside & (lanes_numbers() < end - x) & (nearness >= before);
        lanes_store(nearnesses + x, lanes_choose(wins, nearness, before));
        lanes_store_ints(nearest + x, (Ints)lanes_choose(wins, (Lanes)((Ints){0} + number),
                                                         (Lanes)lanes_load_ints(nearest + x)));
    }
}

LANES_INLINE void shade(const RunTarget *target, const SceneryTriangle *triangle, int x, int end) {
    for (RunShader *shader = SHADERS[triangle->material]; x < end; x += RUN_LIMIT_PX)
        shader(target, triangle, x, end - x < RUN_LIMIT_PX ? end - x : RUN_LIMIT_PX);
}

LANES_INLINE void shade_solids(const RunTarget *target, const int32_t *nearest,
                               const SpanList *list) {
    const Lanes3 horizon = lanes3_all(target->frame->setting.horizon.raw);
    for (int x = 0, end; x < target->row.width; x = end) {
        int32_t number = nearest[x];
        unsigned others;
        for (end = x; !(others = lanes_mask(lanes_load_ints(nearest + end) != number));)
            end += LANES;
        end += __builtin_ctz(others);
        if (number != NO_SPAN)
            shade(target, list->spans[number].triangle, x, end);
        else
            for (const ColorRow row = target->row.color; x < end; x += LANES)
                row_store(&row, x, horizon);
    }
}

// It starts at the first pixel that shows, and most of the trees behind a hill have none.
LANES_INLINE void blend_span(const RunTarget *target, const PixelSpan *span) {
    Lanes nearness = nearness_from(span, target->row.y);
    for (int x = span->first; x < span->end; x += LANES) {
        unsigned shows = lanes_mask(nearness >= lanes_load(target->row.nearness + x));
        if (shows) {
            shade(target, span->triangle, x + __builtin_ctz(shows), span->end);
            return;
        }
        nearness += LANES * span->triangle->screen.nearness.per_x;
    }
}

void KERNEL(scenery_draw_row)(const CpuScenery *scenery, const Frame *frame, const SpanList *list,
                              const PixelRow *row, int32_t *nearest) {
    const RunTarget target = {frame, scenery->textures, *row};
    for (int x = 0; x < target.row.width; x += LANES) {
        lanes_store(target.row.nearness + x, lanes_all(0));
        lanes_store_ints(nearest + x, (Ints){0} + NO_SPAN);
    }
    for (size_t i = 0; i < list->solid_count; i++)
        mark_nearest(&target.row, nearest, &list->spans[i], (int32_t)i);
    nearest[row->width] = ROW_END;
    shade_solids(&target, nearest, list);
    for (size_t i = list->solid_count; i < list->count; i++) blend_span(&target, &list->spans[i]);
}
