#include "render/cpu/flake_marks.h"

#include <string.h>

typedef float Four __attribute__((vector_size(16)));
typedef int32_t FourInts __attribute__((vector_size(16)));

static float least(float a, float b) {
    return a < b ? a : b;
}

static float most(float a, float b) {
    return a > b ? a : b;
}

static Pixel color_of(const FlakeBatch *batch, int i) {
    return (Pixel){batch->color[0][i], batch->color[1][i], batch->color[2][i], 1};
}

// Two parabolas stand in for a sine. A whole turn is 2^32.
static float wave(uint32_t phase) {
    float x = (float)(int32_t)phase * 0x1p-31F;
    return 4 * x * (1 - fabsf(x));
}

// The shape spins, tips toward edge-on and back, and is drawn out along its motion.
static Shape shape_of(const FlakeBatch *batch, int i, const FlurrySetting *setting,
                      const Sprites *sprites) {
    uint32_t look = batch->look[i];
    uint32_t spin = (look << 8) + ((look & 0x3ffff) - 0x20000) * setting->ticks;
    uint32_t tip = (look << 14) + (0x8000 + (look >> 8)) * setting->ticks;
    float radius = 0.5F * SHAPE_ROOM * batch->width_px[i] + 0.4F, flat = 0.85F + 0.15F * wave(tip);
    float sine = radius * wave(spin), cosine = radius * wave(spin + 0x40000000U);
    float dx = batch->dx_px[i], dy = batch->dy_px[i], length = sqrtf(dx * dx + dy * dy) + 1e-3F;
    float drawn = 0.7F * least(length, 0.08F * setting->focal_px) / radius;
    float stretch = (sqrtf(1 + drawn * drawn) - 1) / (length * length);
    float a_along = (cosine * dx + sine * dy) * stretch;
    float b_along = (cosine * dy - sine * dx) * flat * stretch;
    Stamp stamp = {
        .x = batch->x_px[i],
        .y = batch->y_px[i],
        .a = {cosine + dx * a_along, sine + dy * a_along},
        .b = {-sine * flat + dx * b_along, cosine * flat + dy * b_along},
        .sprite = sprites->flakes[look >> 21],
    };
    float square_px = 4 * fabsf(stamp.a[0] * stamp.b[1] - stamp.a[1] * stamp.b[0]);
    float cover = least(batch->area_px[i] / (SHAPE_FILL * square_px), 1);
    stamp.value = color_of(batch, i) * (batch->area_px[i] * DEPTH_PER_COVER(cover) / square_px);
    // By eye: from this size and this stretch, half the resolution loses nothing.
    return (Shape){stamp, radius >= 2.7F && drawn >= 1.2F};
}

Stamp marks_stamp_of(const FlakeBatch *batch, int i, const FlurrySetting *setting,
                     const Sprites *sprites) {
    return shape_of(batch, i, setting, sprites).stamp;
}

static void add_shape(Marks *marks, Shape shape) {
    // The faint strip reaches one of its own rows past its band.
    Stamp *stamp = &shape.stamp;
    float reach = fabsf(stamp->a[1]) + fabsf(stamp->b[1]) + (shape.is_blurred ? 2.0F : 1.0F);
    marks->shape_rows[marks->shape_count] = (RowSpan){stamp->y - reach, stamp->y + reach};
    if (shape.is_blurred) {
        stamp->x /= 2, stamp->y /= 2;
        for (int i = 0; i < 2; i++) stamp->a[i] /= 2, stamp->b[i] /= 2;
    }
    marks->shapes[FLAKE_BATCH_LIMIT - ++marks->shape_count] = shape;
}

void marks_make(Marks *marks, const FlakeBatch *batch, const FlurrySetting *setting,
                const Sprites *sprites) {
    marks->run_count = marks_run_count((int)setting->height_px);
    int bin_count = BIN_STREAKS + 2 * marks->run_count, next[BIN_LIMIT], sum = 0;
    memset(next, 0, sizeof *next * (size_t)bin_count);
    for (int i = 0; i < batch->count; i++) {
        next[batch->bin[i]]++;
        __builtin_prefetch(&marks->streaks[i], 1); // they are written in no order
    }
    for (int bin = BIN_STREAKS; bin < bin_count; bin++) {
        marks->starts[bin] = (uint16_t)sum;
        sum += next[bin];
        next[bin] = marks->starts[bin];
    }
    marks->starts[bin_count] = (uint16_t)sum;
    marks->shape_count = 0;
    for (int i = 0, count = batch->count; i < count; i++) {
        int bin = batch->bin[i];
        if (bin >= BIN_STREAKS)
            marks->streaks[next[bin]++] = marks_streak_of(batch, i);
        else if (bin == BIN_SHAPES)
            add_shape(marks, shape_of(batch, i, setting, sprites));
    }
}

// Each step along the longer axis gets its true share of the streak, split between the two pixels
// nearest the line. `corner` is the pixel at (0, 0), and the streak lies right of it and above.
static inline void draw_streak(Pixel *corner, int stride, const FlakeStreak *streak, float x,
                               float y) {
    const float places[2] = {x, y}, moves[2] = {streak->dx, streak->dy};
    int steep = fabsf(streak->dy) > fabsf(streak->dx);
    int along_stride = steep ? stride : 1, across_stride = stride + 1 - along_stride;
    float move = moves[steep], length = most(fabsf(move), 1), inverse = 1 / length;
    float slope = moves[!steep] * move * inverse * inverse;
    float from = places[steep] - 0.5F * length, to = from + length;
    int first = (int)from, last = (int)to;
    float across = places[!steep] - 0.5F + slope * ((float)first + 0.5F - places[steep]);
    Pixel full = streak->value * inverse, value = full * ((float)(first + 1) - from);
    Pixel *line = corner + first * along_stride;
    for (int step = first; step < last; step++, line += along_stride, across += slope) {
        int below = (int)across;
        Pixel upper = value * (across - (float)below), *pixel = line + below * across_stride;
        pixel[0] += value - upper;
        pixel[across_stride] += upper;
        value = full;
    }
    int below = (int)across;
    value *= to - (float)last;
    Pixel upper = value * (across - (float)below), *pixel = line + below * across_stride;
    pixel[0] += value - upper;
    pixel[across_stride] += upper;
}

// Dabs at even steps, four at a time, each in the nearest pixel. `x` and `y` are in those pixels.
static inline void draw_faint_streak(Pixel *corner, float stride, const FlakeStreak *streak,
                                     float x, float y) {
    static const float SHARES[] = {1.0F / 4, 1.0F / 8, 1.0F / 12};
    int last = (int)(most(fabsf(streak->dx), fabsf(streak->dy)) * (2.9F / STREAK_LIMIT_PX));
    float share = SHARES[last];
    Pixel value = streak->value * (0.25F * share);
    Four along = (Four){0.25F, 0.75F, 1.25F, 1.75F} * share - 0.25F;
    for (int part = 0; part <= last; part++, along += 2 * share) {
        FourInts rows = __builtin_convertvector(y + along * streak->dy, FourInts);
        FourInts columns = __builtin_convertvector(x + along * streak->dx, FourInts);
        FourInts at = columns + __builtin_convertvector(
                                    __builtin_convertvector(rows, Four) * stride, FourInts);
        for (int i = 0; i < 4; i++) corner[at[i]] += value;
    }
}

static Pixel *guard_corner(const Strip *strip) {
    return strip_row(strip, strip->low - STREAK_GUARD_PX) - STREAK_GUARD_PX;
}

static void draw_shapes(const Marks *marks, const Strip *band, const Strip *faint) {
    Strip taller = {strip_row(faint, faint->low - 1), faint->stride, faint->width, faint->low - 1,
                    faint->high + 1};
    float low = (float)band->low, high = (float)(band->high + 1);
    // Listed with no branch, since which ones reach the band cannot be foreseen.
    uint16_t reaching[FLAKE_BATCH_LIMIT];
    int count = 0;
    for (int i = marks->shape_count - 1; i >= 0; i--) {
        reaching[count] = (uint16_t)(FLAKE_BATCH_LIMIT - 1 - i);
        count +=
            least(marks->shape_rows[i].high, high) > most(marks->shape_rows[i].low, low) ? 1 : 0;
    }
    for (int i = 0; i < count; i++) __builtin_prefetch(&marks->shapes[reaching[i]]);
    for (int i = 0; i < count; i++) {
        const Shape *shape = &marks->shapes[reaching[i]];
        stamp_draw(shape->is_blurred ? &taller : band, &shape->stamp, FLAKE_SPRITE_BITS, -3, -2);
    }
}

static const uint16_t *band_starts(const Marks *marks, const Strip *band) {
    return marks->starts + BIN_STREAKS + band->low / (BAND_ROWS / 2);
}

// A band takes too little of each batch for the processor to see the next part coming. Left as a
// function, gcc would drop it for having no effect.
__attribute__((always_inline)) static inline void prefetch_streaks(const Marks *marks,
                                                                   const Strip *band) {
    const uint16_t *starts = band_starts(marks, band);
    for (int faint = 0; faint < 2; faint++, starts += marks->run_count)
        for (int i = starts[0]; i < starts[3]; i += 2) __builtin_prefetch(&marks->streaks[i]);
    for (int i = 0; i < marks->shape_count; i += 8) __builtin_prefetch(&marks->shape_rows[i]);
}

static void draw_batch(const Marks *marks, const Strip *band, const Strip *faint) {
    const uint16_t *starts = band_starts(marks, band);
    const FlakeStreak *streaks = marks->streaks;
    Pixel *corner = guard_corner(band);
    float up = (float)(STREAK_GUARD_PX - band->low);
    for (int i = starts[0], end = starts[3], stride = band->stride; i < end; i++)
        draw_streak(corner, stride, &streaks[i], streaks[i].x + STREAK_GUARD_PX, streaks[i].y + up);

    starts += marks->run_count;
    corner = guard_corner(faint);
    up = (float)(STREAK_GUARD_PX - faint->low);
    float stride = (float)faint->stride;
    for (int i = starts[0], end = starts[3]; i < end; i++)
        draw_faint_streak(corner, stride, &streaks[i], 0.5F * streaks[i].x + STREAK_GUARD_PX,
                          0.5F * streaks[i].y + up);
    draw_shapes(marks, band, faint);
}

void marks_draw(const Marks *marks, int count, const Strip *band, const Strip *faint) {
    for (int i = 0; i < count; i++) {
        if (i + 1 < count) prefetch_streaks(&marks[i + 1], band);
        draw_batch(&marks[i], band, faint);
    }
}
