#include "snow/band.h"

#include <string.h>

#include "base/maths.h"
#include "base/memory.h"

static Strip guarded_strip(int width, int rows, Pixel **memory) {
    // An odd count of cache lines keeps the rows of a steep streak from competing for the same
    // ones.
    int stride = ((width + 2 * STREAK_GUARD_PX + 7) & ~7) | 4;
    *memory = NEW(Pixel, (size_t)stride * (size_t)(rows + 2 * STREAK_GUARD_PX + 1));
    return (Strip){*memory + (ptrdiff_t)STREAK_GUARD_PX * (stride + 1), stride, width, 0, rows};
}

void band_open(ScreenBand *band, int width) {
    band->sharp = guarded_strip(width, BAND_ROWS, &band->memory[0]);
    band->faint = guarded_strip(width / 2, BAND_ROWS / 2, &band->memory[1]);
    for (int i = 0; i < 2; i++) {
        band->cloud_rows[i] = NEW(Pixel, (size_t)width / 2);
        band->faint_rows[i] = NEW(Pixel, (size_t)width);
    }
}

void band_close(ScreenBand *band) {
    for (int i = 0; i < 2; i++) {
        free(band->memory[i]);
        free(band->cloud_rows[i]);
        free(band->faint_rows[i]);
    }
}

static void clear_rows(const Strip *strip, int low, int high) {
    memset(strip_row(strip, low), 0, sizeof(Pixel) * (size_t)strip->stride * (size_t)(high - low));
}

void band_begin(ScreenBand *band, int low, int high) {
    // Resolving clears a row, but streaks also run on past the top of the screen.
    clear_rows(&band->sharp, band->sharp.high, band->sharp.low + BAND_ROWS);
    band->sharp.low = low;
    band->sharp.high = high;
    band->faint.low = low / 2;
    band->faint.high = (high + 1) / 2;
    clear_rows(&band->faint, band->faint.low - 1, band->faint.high + 1);
}

// Stretches a row bilinearly, by a whole factor.
static inline void widen(const Pixel *cells, int count, int factor, Pixel *out, int width) {
    float step = 1 / (float)factor, first_share = factor % 2 ? 0 : step / 2;
    int x = 0, cell = 0;
    for (; x < factor / 2 && x < width; x++) out[x] = cells[0];
    for (; cell + 1 < count && x + factor <= width; cell++) {
        Pixel change = cells[cell + 1] - cells[cell];
        for (int i = 0; i < factor; i++)
            out[x++] = cells[cell] + change * (first_share + step * (float)i);
    }
    for (; x < width; x++) out[x] = cells[cell];
}

// Two rows that are kept by the lowest bit of their number, about a place among the rows' centres.
static Backdrop between(Pixel *const rows[2], float place) {
    int below = (int)floorf(place);
    return (Backdrop){(const float *)rows[below & 1], (const float *)rows[~below & 1],
                      place - (float)below};
}

static void drop_opacity(Pixel *sums, int width) {
    for (int x = 0; x < width; x++) sums[x][3] = 0;
}

static void lay_faint_over_cloud(ScreenBand *band, const Cloud *cloud, bool additive) {
    const Strip *faint = &band->faint, *grid = &cloud->levels[0];
    int factor = cloud->cell_px / 2, held[2] = {-3, -3};
    for (int i = 0; i < 2 && cloud->is_empty; i++)
        memset(band->cloud_rows[i], 0, sizeof(Pixel) * (size_t)faint->width);
    for (int y = faint->low - 1; y <= faint->high; y++) {
        float place = ((float)y + 0.5F) / (float)factor - 0.5F;
        int below = (int)floorf(place);
        for (int row = below; row <= below + 1 && !cloud->is_empty; row++) {
            if (held[row & 1] == row) continue;
            held[row & 1] = row;
            widen(strip_row(grid, (int)clamp(row, 0, grid->high - 1)), grid->width, factor,
                  band->cloud_rows[row & 1], faint->width);
        }
        if (additive) drop_opacity(strip_row(faint, y), faint->width);
        cloud->kernels.cover((float *)strip_row(faint, y), between(band->cloud_rows, place),
                             faint->width);
    }
}

void band_resolve(ScreenBand *band, const Cloud *cloud, bool additive, uint16_t *halves) {
    const Strip *sharp = &band->sharp, *faint = &band->faint;
    lay_faint_over_cloud(band, cloud, additive);
    int next = faint->low - 1;
    for (int y = sharp->low; y < sharp->high; y++) {
        for (; next <= (y + 1) / 2; next++)
            widen(strip_row(faint, next), faint->width, 2, band->faint_rows[next & 1],
                  sharp->width);
        if (additive) drop_opacity(strip_row(sharp, y), sharp->width);
        cloud->kernels.resolve((float *)strip_row(sharp, y),
                               between(band->faint_rows, 0.5F * (float)y - 0.25F), sharp->width,
                               halves + 4 * (size_t)sharp->width * (size_t)y);
    }
}
