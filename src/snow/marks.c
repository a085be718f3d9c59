#include "snow/marks.h"

#include <string.h>

typedef struct Streak Streak;

// Flakes wider than this show their shape.
static const float SHAPE_PX = 2.5F;

static float least(float a, float b) {
    return a < b ? a : b;
}

static float most(float a, float b) {
    return a > b ? a : b;
}

// The optical depth that stops as much light as `area_px` does when spread over `spread_px`:
// the series of -ln(1 - cover).
static float depth_sum(float area_px, float spread_px) {
    float cover = least(area_px / spread_px, 1);
    return area_px * (1 + cover * (0.5F + cover * 0.6F));
}

static Pixel color_of(const Sheaf *sheaf, int i) {
    return (Pixel){sheaf->color[0][i], sheaf->color[1][i], sheaf->color[2][i], 1};
}

// Two parabolas stand in for a sine. A whole turn is 2^32.
static float wave(uint32_t phase) {
    float x = (float)(int32_t)phase * 0x1p-31F;
    return 4 * x * (1 - fabsf(x));
}

// The shape spins, tips toward edge-on and back, and is drawn out along its motion.
static Stamp shape_of(const Sheaf *sheaf, int i, const FlurrySetting *setting,
                      const Sprites *sprites) {
    uint32_t look = sheaf->look[i];
    uint32_t spin = (look << 8) + ((look & 0x3ffff) - 0x20000) * setting->ticks;
    uint32_t tip = (look << 14) + (0x8000 + (look >> 8)) * setting->ticks;
    float radius = 0.62F * sheaf->width_px[i] + 0.5F, flat = 0.8F + 0.2F * wave(tip);
    float sine = radius * wave(spin), cosine = radius * wave(spin + 0x40000000U);
    float dx = sheaf->dx_px[i], dy = sheaf->dy_px[i], length = sqrtf(dx * dx + dy * dy) + 1e-3F;
    float drawn = 0.7F * least(length, 0.08F * setting->focal_px) / radius;
    float stretch = (sqrtf(1 + drawn * drawn) - 1) / (length * length);
    float a_along = (cosine * dx + sine * dy) * stretch;
    float b_along = (cosine * dy - sine * dx) * flat * stretch;
    Stamp stamp = {
        .x = sheaf->x_px[i],
        .y = sheaf->y_px[i],
        .a = {cosine + dx * a_along, sine + dy * a_along},
        .b = {-sine * flat + dx * b_along, cosine * flat + dy * b_along},
        .sprite = sprites->flakes[look >> 21],
    };
    float square_px = 4 * fabsf(stamp.a[0] * stamp.b[1] - stamp.a[1] * stamp.b[0]);
    stamp.value =
        color_of(sheaf, i) * (depth_sum(sheaf->area_px[i], 0.36F * square_px) / square_px);
    return stamp;
}

void marks_make(Marks *marks, const Sheaf *sheaf, const FlurrySetting *setting,
                const Sprites *sprites) {
    enum { HALF = STREAK_LIMIT_PX / 2 };
    int run_count = 2 * (((int)setting->height_px + BAND_ROWS - 1) / BAND_ROWS) + 1;
    int SHAPE = run_count, OUTSIDE = run_count + 1, count = sheaf->count;
    int runs[SHEAF_LIMIT];
    float shrinks[SHEAF_LIMIT], depths[SHEAF_LIMIT];
    float middle_x = setting->width_px / 2, middle_y = setting->height_px / 2;
    for (int i = 0; i < count; i++) {
        float length = most(most(fabsf(sheaf->dx_px[i]), fabsf(sheaf->dy_px[i])), 1);
        float shrink = shrinks[i] = least(STREAK_LIMIT_PX / length, 1);
        depths[i] = depth_sum(sheaf->area_px[i], 1.5F * length * shrink + 0.75F);
        float y = least(most(sheaf->y_px[i], -HALF), 2 * middle_y + HALF);
        float reach = 0.5F * shrink * fabsf(sheaf->dy_px[i]) + 1.5F;
        int low = (int)((y - reach) * (1.0F / BAND_ROWS) + 1);
        int high = (int)((y + reach) * (1.0F / BAND_ROWS) + 1);
        int run = low + high - 1, inside = (run >= 0) & (run < run_count);
        inside &= fabsf(sheaf->x_px[i] - middle_x) < middle_x + HALF;
        inside &= fabsf(sheaf->y_px[i] - middle_y) < middle_y + HALF;
        runs[i] = sheaf->width_px[i] > SHAPE_PX ? SHAPE : inside ? run : OUTSIDE;
    }
    uint16_t next[sizeof marks->run_ends / sizeof *marks->run_ends + 2];
    memset(next, 0, sizeof *next * (size_t)(OUTSIDE + 1));
    for (int i = 0; i < count; i++) next[runs[i]]++;
    for (int run = 0, sum = 0; run < run_count; run++) {
        int size = next[run];
        next[run] = (uint16_t)sum;
        marks->run_ends[run] = (uint16_t)(sum += size);
    }
    marks->stamp_count = 0;
    for (int i = 0; i < count; i++) {
        if (runs[i] < run_count)
            marks->streaks[next[runs[i]]++] =
                (Streak){sheaf->x_px[i], sheaf->y_px[i], sheaf->dx_px[i] * shrinks[i],
                         sheaf->dy_px[i] * shrinks[i], color_of(sheaf, i) * depths[i]};
        else if (runs[i] == SHAPE)
            marks->stamps[SHEAF_LIMIT - ++marks->stamp_count] =
                shape_of(sheaf, i, setting, sprites);
    }
}

// Each step along the longer axis gets its true share of the streak, split between the two pixels
// nearest the line. `corner` is the pixel at (0, 0), and the streak lies right of it and above.
static inline void draw_streak(Pixel *corner, int stride, const Streak *streak, float x, float y) {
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

void marks_draw(const Marks *marks, const Strip *band) {
    int run = 2 * (band->low / BAND_ROWS), stride = band->stride;
    Pixel *corner = band->pixels - STREAK_GUARD_PX * (stride + 1);
    float left = -STREAK_GUARD_PX, low = (float)(band->low - STREAK_GUARD_PX);
    const Streak *end = marks->streaks + marks->run_ends[run + 2];
    for (const Streak *streak = marks->streaks + (run ? marks->run_ends[run - 1] : 0); streak < end;
         streak++)
        draw_streak(corner, stride, streak, streak->x - left, streak->y - low);
    for (int i = SHEAF_LIMIT - marks->stamp_count; i < SHEAF_LIMIT; i++) {
        const Stamp *stamp = &marks->stamps[i];
        float reach = fabsf(stamp->a[1]) + fabsf(stamp->b[1]);
        if (stamp->y + reach > (float)band->low && stamp->y - reach < (float)band->high)
            stamp_draw(band, stamp, FLAKE_SPRITE_BITS, -2, -1);
    }
}
