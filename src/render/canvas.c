#include "render/canvas.h"

#include <assert.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "render/canvas/surface.h"

// What was drawn on is kept in squares of this side, so that a flush costs only what it covers.
enum { TILE_PX = 32 };

Canvas *canvas_create_alone(int width, int height, Error *error) {
    assert(width > 0 && height > 0);
    Canvas *canvas = NEW(Canvas, 1);
    canvas->width = width;
    canvas->height = height;
    canvas->pixels = NEW(uint32_t, (size_t)width * (size_t)height);
    canvas->tiles_across = (width + TILE_PX - 1) / TILE_PX;
    canvas->tiles_down = (height + TILE_PX - 1) / TILE_PX;
    size_t tiles = (size_t)canvas->tiles_across * (size_t)canvas->tiles_down;
    canvas->dirty_tiles = NEW(bool, tiles);
    canvas->dirty_rects = NEW(PixelRect, tiles);
    canvas->edge_steps = NEW(float, (size_t)width);
    canvas_clip(canvas, NULL);
    if (canvas_choose_font(canvas, (FontChoice){0}, error)) return canvas;
    canvas_destroy(canvas);
    return NULL;
}

Canvas *canvas_create(Renderer *renderer, Error *error) {
    const RendererDef *def = renderer_def(renderer);
    Canvas *canvas = canvas_create_alone(def->width, def->height, error);
    if (canvas) canvas->renderer = renderer;
    return canvas;
}

void canvas_destroy(Canvas *canvas) {
    if (!canvas) return;
    lettering_destroy(canvas->lettering);
    free(canvas->edge_steps);
    free(canvas->dirty_rects);
    free(canvas->dirty_tiles);
    free(canvas->pixels);
    free(canvas);
}

static int held_within(float value, int low, int high) {
    return (int)fminf(fmaxf(value, (float)low), (float)high);
}

static PixelRect pixels_within(CanvasBox box, PixelRect bounds) {
    int right = bounds.x + bounds.width, bottom = bounds.y + bounds.height;
    int x = held_within(floorf(box.x), bounds.x, right);
    int y = held_within(floorf(box.y), bounds.y, bottom);
    PixelRect rect = {x, y, held_within(ceilf(box.x + box.width), x, right) - x,
                      held_within(ceilf(box.y + box.height), y, bottom) - y};
    return rect.width && rect.height ? rect : (PixelRect){0};
}

void canvas_clip(Canvas *canvas, const CanvasBox *box) {
    PixelRect whole = {0, 0, canvas->width, canvas->height};
    canvas->clip = box ? pixels_within(*box, whole) : whole;
}

PixelRect canvas_touch(Canvas *canvas, CanvasBox box) {
    PixelRect rect = pixels_within(box, canvas->clip);
    for (int row = rect.y / TILE_PX; row * TILE_PX < rect.y + rect.height; row++)
        for (int column = rect.x / TILE_PX; column * TILE_PX < rect.x + rect.width; column++)
            canvas->dirty_tiles[row * canvas->tiles_across + column] = true;
    return rect;
}

// A strip that lies exactly under an earlier rectangle lengthens it.
static size_t add_strip(PixelRect *rects, size_t count, PixelRect strip) {
    for (PixelRect *above = rects; above < rects + count; above++)
        if (above->x == strip.x && above->width == strip.width &&
            above->y + above->height == strip.y) {
            above->height += strip.height;
            return count;
        }
    rects[count] = strip;
    return count + 1;
}

// Fills dirty_rects, which do not overlap, and returns their number.
static size_t gather_dirty(Canvas *canvas) {
    PixelRect whole = {0, 0, canvas->width, canvas->height};
    size_t count = 0;
    for (int row = 0; row < canvas->tiles_down; row++) {
        const bool *dirty = &canvas->dirty_tiles[row * canvas->tiles_across];
        for (int column = 0; column < canvas->tiles_across; column++) {
            int first = column;
            while (column < canvas->tiles_across && dirty[column]) column++;
            if (column == first) continue;
            CanvasBox strip = {(float)(first * TILE_PX), (float)(row * TILE_PX),
                               (float)((column - first) * TILE_PX), TILE_PX};
            count = add_strip(canvas->dirty_rects, count, pixels_within(strip, whole));
        }
    }
    return count;
}

static void wipe(Canvas *canvas, size_t rect_count) {
    for (const PixelRect *r = canvas->dirty_rects; r < canvas->dirty_rects + rect_count; r++)
        for (int y = r->y; y < r->y + r->height; y++)
            memset(canvas_row(canvas, y) + r->x, 0, (size_t)r->width * sizeof(uint32_t));
    memset(canvas->dirty_tiles, 0, (size_t)canvas->tiles_across * (size_t)canvas->tiles_down);
    canvas_clip(canvas, NULL);
}

void canvas_flush(Canvas *canvas) {
    assert(canvas->renderer);
    size_t count = gather_dirty(canvas);
    if (count) renderer_cover(canvas->renderer, canvas->pixels, canvas->dirty_rects, count);
    wipe(canvas, count);
}

void canvas_flush_onto_pixels(Canvas *canvas, uint32_t *pixels) {
    size_t count = gather_dirty(canvas);
    for (const PixelRect *r = canvas->dirty_rects; r < canvas->dirty_rects + count; r++)
        for (int y = r->y; y < r->y + r->height; y++) {
            uint32_t *row = &pixels[(size_t)y * (size_t)canvas->width];
            for (int x = r->x; x < r->x + r->width; x++)
                row[x] = pixel_over(canvas_row(canvas, y)[x], row[x]);
        }
    wipe(canvas, count);
}
