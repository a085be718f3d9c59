// The marks are those of shaders/flakes/mark.vert and mark.frag.
#include "render/cpu/flake_sort.h"

#include <string.h>

#include "base/maths.h"
#include "base/memory.h"

typedef struct RankedItem {
    uint32_t key; // the farthest has the lowest
    const RankedMark *mark;
} RankedItem;

void ranked_marks_make(RankedMarks *ranked, const FlakeBatch *batch, const FlurrySetting *setting,
                       const Sprites *sprites) {
    int first_faint_bin = BIN_STREAKS + marks_run_count((int)setting->height_px);
    ranked->count = 0;
    for (int i = 0; i < batch->count; i++) {
        if (batch->bin[i] == BIN_UNSEEN) continue;
        RankedMark *mark = &ranked->marks[ranked->count];
        *mark = (RankedMark){0};
        for (int axis = 0; axis < 3; axis++)
            mark->depth_m += batch->at[axis][i] * setting->forward[axis];
        float reach;
        if (batch->bin[i] == BIN_SHAPES) {
            mark->stamp = marks_stamp_of(batch, i, setting, sprites);
            reach = fabsf(mark->stamp.a[1]) + fabsf(mark->stamp.b[1]);
        } else {
            mark->streak = marks_streak_of(batch, i);
            mark->softness_px = batch->bin[i] >= first_faint_bin ? FAINT_SOFTNESS_PX : 1;
            reach = 0.5F * fabsf(mark->streak.dy) + 1.5F * mark->softness_px + 0.5F;
        }
        ranked->rows[ranked->count++] = (RowSpan){batch->y_px[i] - reach, batch->y_px[i] + reach};
    }
}

// A radix sort, which keeps equal keys in order. It ends in the first of the two arrays.
static void sort_items(RankedItem *const items[2], size_t count) {
    for (unsigned pass = 0; pass < 4; pass++) {
        const RankedItem *from = items[pass % 2];
        size_t starts[257] = {0};
        for (size_t i = 0; i < count; i++) starts[(from[i].key >> 8 * pass & 255) + 1]++;
        for (size_t byte = 1; byte < 256; byte++) starts[byte] += starts[byte - 1];
        for (size_t i = 0; i < count; i++)
            items[(pass + 1) % 2][starts[from[i].key >> 8 * pass & 255]++] = from[i];
    }
}

static void lay_over(Pixel *pixel, Pixel value, float weight) {
    if (!(weight > 0 && value[3] > 0)) return;
    *pixel += (value / value[3] - *pixel) * (1 - expf(-value[3] * weight));
}

// The first pixel whose centre is past `edge`, within `low` to `high`.
static int pixel_after(float edge, int low, int high) {
    return (int)(clamp(edge, low, high) + 0.5);
}

// A box along the streak and a tent across it.
static void draw_streak(const Strip *band, const FlakeStreak *streak, float softness) {
    const float places[2] = {streak->x, streak->y}, moves[2] = {streak->dx, streak->dy};
    const int lows[2] = {0, band->low}, highs[2] = {band->width, band->high};
    int on = fabsf(streak->dy) > fabsf(streak->dx), off = !on;
    float length = fmaxf(fabsf(moves[on]), 1), slope = moves[0] * moves[1] / (length * length);
    float half = 0.5F * (length + softness), scale = 1 / (length * softness * softness * softness);
    int at[2], end = pixel_after(places[on] + half, lows[on], highs[on]);
    for (at[on] = pixel_after(places[on] - half, lows[on], highs[on]); at[on] < end; at[on]++) {
        float along = (float)at[on] + 0.5F - places[on], line = places[off] + slope * along;
        float box = fminf(half - fabsf(along), fminf(softness, length)) * scale;
        int last = pixel_after(line + softness, lows[off], highs[off]);
        for (at[off] = pixel_after(line - softness, lows[off], highs[off]); at[off] < last;
             at[off]++)
            lay_over(strip_row(band, at[1]) + at[0], streak->value,
                     box * (softness - fabsf((float)at[off] + 0.5F - line)));
    }
}

static void draw_shape(const Strip *band, const Stamp *stamp) {
    float wide = fabsf(stamp->a[0]) + fabsf(stamp->b[0]),
          tall = fabsf(stamp->a[1]) + fabsf(stamp->b[1]);
    int left = pixel_after(stamp->x - wide, 0, band->width);
    int right = pixel_after(stamp->x + wide, 0, band->width);
    int top = pixel_after(stamp->y + tall, band->low, band->high);
    for (int y = pixel_after(stamp->y - tall, band->low, band->high); y < top; y++)
        for (int x = left; x < right; x++)
            lay_over(strip_row(band, y) + x, stamp->value,
                     stamp_weight_at(stamp, FLAKE_SPRITE_BITS, -3, -2, (float)x + 0.5F,
                                     (float)y + 0.5F));
}

void ranked_marks_draw(const RankedMarks *ranked, int count, const Strip *band,
                       SortWorkspace *space) {
    size_t found = 0;
    for (const RankedMarks *batch = ranked; batch < ranked + count; batch++) {
        RESERVE(space->items[0], space->capacities[0], found + FLAKE_BATCH_LIMIT);
        for (int i = 0; i < batch->count; i++) {
            if (batch->rows[i].high <= (float)band->low || batch->rows[i].low >= (float)band->high)
                continue;
            uint32_t bits; // those of a positive float rise as it does
            memcpy(&bits, &batch->marks[i].depth_m, sizeof bits);
            space->items[0][found++] = (RankedItem){~bits, &batch->marks[i]};
        }
    }
    RESERVE(space->items[1], space->capacities[1], found + 1);
    sort_items(space->items, found);
    for (size_t i = 0; i < found; i++) {
        const RankedMark *mark = space->items[0][i].mark;
        if (mark->softness_px > 0)
            draw_streak(band, &mark->streak, mark->softness_px);
        else
            draw_shape(band, &mark->stamp);
    }
}

void sort_workspace_release(SortWorkspace *space) {
    free(space->items[0]);
    free(space->items[1]);
}
