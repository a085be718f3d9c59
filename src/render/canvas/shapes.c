#include <math.h>

#include "base/memory.h"
#include "render/canvas/surface.h"

static float within_0_1(float share) {
    return share < 0 ? 0 : share > 1 ? 1 : share;
}

// What lies under a fill is mostly even, so each result is kept for the next pixel.
static void fill_span(uint32_t *pixels, int count, uint32_t ink) {
    uint32_t under = 0, result = ink;
    for (int i = 0; i < count; i++) {
        if (pixels[i] != under) {
            under = pixels[i];
            result = pixel_over(ink, under);
        }
        pixels[i] = result;
    }
}

static void cover_span(uint32_t *pixels, int count, uint32_t ink, float share) {
    uint32_t thinned = pixel_scaled(ink, (uint32_t)(255 * within_0_1(share) + 0.5F));
    if (thinned) fill_span(pixels, count, thinned);
}

void canvas_rect(Canvas *canvas, float x, float y, float width, float height, Ink ink) {
    float left = roundf(x), top = roundf(y);
    PixelRect rect = canvas_touch(
        canvas, (CanvasBox){left, top, roundf(x + width) - left, roundf(y + height) - top});
    for (int row = rect.y; row < rect.y + rect.height; row++)
        fill_span(canvas_row(canvas, row) + rect.x, rect.width, pixel_of_ink(ink));
}

// How far a pixel's centre lies inside a rounded box.
static float depth_px(CanvasBox box, float radius_px, int x, int y) {
    float across = fabsf((float)x + 0.5F - box.x - box.width / 2) - (box.width / 2 - radius_px);
    float down = fabsf((float)y + 0.5F - box.y - box.height / 2) - (box.height / 2 - radius_px);
    if (across > 0 && down > 0) return radius_px - sqrtf(across * across + down * down);
    return radius_px - (across > down ? across : down);
}

static float band_share(float depth, float thickness_px) {
    return within_0_1(depth + 0.5F) - within_0_1(depth - thickness_px + 0.5F);
}

void canvas_outline(Canvas *canvas, CanvasBox box, float radius_px, float thickness_px, Ink ink) {
    PixelRect rect = canvas_touch(canvas, box);
    uint32_t pixel = pixel_of_ink(ink);
    radius_px = fminf(radius_px, fminf(box.width, box.height) / 2);
    // Further than this from both ends, a row is the same all along.
    float end_px = fmaxf(radius_px, isinf(thickness_px) ? 0 : thickness_px) + 1;
    int right = rect.x + rect.width;
    int even_until = (int)fmaxf(0, fminf((float)right, box.x + box.width - end_px));
    for (int y = rect.y; y < rect.y + rect.height; y++) {
        uint32_t *row = canvas_row(canvas, y);
        for (int x = rect.x; x < right;) {
            float share = band_share(depth_px(box, radius_px, x, y), thickness_px);
            int count = (float)x >= box.x + end_px && x < even_until ? even_until - x : 1;
            cover_span(&row[x], count, pixel, share);
            x += count;
        }
    }
}

void canvas_rounded(Canvas *canvas, CanvasBox box, float radius_px, Ink ink) {
    canvas_outline(canvas, box, radius_px, INFINITY, ink);
}

// The integral, from 0 to u, of u held between 0 and 1.
static float ramp_area(float u) {
    return u <= 0 ? 0 : u < 1 ? u * u / 2 : u - 0.5F;
}

// Adds, to each pixel of a row, the signed area that lies to the right of an edge. Over a closed
// outline these sum to the area inside it. `steps` holds the differences from pixel to pixel.
static void add_edge(float *steps, PixelRect rect, int y, CanvasPoint a, CanvasPoint b) {
    float from_y = (float)y + within_0_1(a.y - (float)y);
    float to_y = (float)y + within_0_1(b.y - (float)y);
    if (from_y == to_y) return;
    float slope = (b.x - a.x) / (b.y - a.y), start_x = a.x - (float)rect.x;
    float from_x = start_x + slope * (from_y - a.y), to_x = start_x + slope * (to_y - a.y);
    float low = fminf(from_x, to_x), high = fmaxf(from_x, to_x), before = 0;
    for (int x = (int)fminf(fmaxf(low, 0), (float)rect.width); x < rect.width && before < 1; x++) {
        float edge = (float)x + 1;
        float share = edge - 1 >= high ? 1
                      : high - low < 0.01F
                          ? within_0_1(edge - (low + high) / 2)
                          : (ramp_area(edge - low) - ramp_area(edge - high)) / (high - low);
        steps[x] += (to_y - from_y) * (share - before);
        before = share;
    }
}

void canvas_polygon(Canvas *canvas, const CanvasPoint *corners, size_t count, Ink ink) {
    if (count < 3) return;
    CanvasPoint low = corners[0], high = corners[0];
    for (size_t i = 1; i < count; i++) {
        low = (CanvasPoint){fminf(low.x, corners[i].x), fminf(low.y, corners[i].y)};
        high = (CanvasPoint){fmaxf(high.x, corners[i].x), fmaxf(high.y, corners[i].y)};
    }
    PixelRect rect =
        canvas_touch(canvas, (CanvasBox){low.x, low.y, high.x - low.x, high.y - low.y});
    float *steps = canvas->edge_steps;
    uint32_t pixel = pixel_of_ink(ink);
    for (int y = rect.y; y < rect.y + rect.height; y++) {
        for (size_t i = 0; i < count; i++)
            add_edge(steps, rect, y, corners[i], corners[(i + 1) % count]);
        float area = 0;
        for (int x = 0, next; x < rect.width; x = next) {
            area += steps[x];
            steps[x] = 0;
            for (next = x + 1; next < rect.width && steps[next] == 0;) next++;
            cover_span(canvas_row(canvas, y) + rect.x + x, next - x, pixel, fabsf(area));
        }
    }
}

void canvas_line(Canvas *canvas, CanvasPoint from, CanvasPoint to, float thickness_px, Ink ink) {
    float length = hypotf(to.x - from.x, to.y - from.y);
    if (length == 0) return;
    float x = (from.y - to.y) * thickness_px / (2 * length);
    float y = (to.x - from.x) * thickness_px / (2 * length);
    const CanvasPoint corners[] = {{from.x + x, from.y + y},
                                   {to.x + x, to.y + y},
                                   {to.x - x, to.y - y},
                                   {from.x - x, from.y - y}};
    canvas_polygon(canvas, corners, COUNT_OF(corners), ink);
}
