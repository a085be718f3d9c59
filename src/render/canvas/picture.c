#include <assert.h>
#include <math.h>

#include "base/memory.h"
#include "render/canvas/surface.h"

typedef struct {
    int width, height;
    uint32_t *pixels; // as the canvas's own
} Bitmap;

struct CanvasPicture {
    Bitmap given, stretched;
};

CanvasPicture *canvas_picture_create(const uint8_t *pixels, int width, int height, int channels) {
    assert(width > 0 && height > 0 && (channels == 3 || channels == 4));
    size_t count = (size_t)width * (size_t)height;
    CanvasPicture *picture = NEW(CanvasPicture, 1);
    picture->given = (Bitmap){width, height, NEW(uint32_t, count)};
    for (size_t i = 0; i < count; i++, pixels += channels)
        picture->given.pixels[i] =
            pixel_of_ink((Ink){pixels[0], pixels[1], pixels[2], channels == 4 ? pixels[3] : 255});
    return picture;
}

void canvas_picture_destroy(CanvasPicture *picture) {
    if (!picture) return;
    free(picture->given.pixels);
    free(picture->stretched.pixels);
    free(picture);
}

CanvasBox canvas_picture_fit(const CanvasPicture *picture, CanvasBox room) {
    float width = (float)picture->given.width, height = (float)picture->given.height;
    float scale = fminf(room.width / width, room.height / height);
    return (CanvasBox){room.x + (room.width - scale * width) / 2,
                       room.y + (room.height - scale * height) / 2, scale * width, scale * height};
}

// The mean of a row's pixels under a tent that reaches this far either side of the centre.
static uint32_t tent_mean(const uint32_t *row, int width, float centre, float reach) {
    float sums[4] = {0}, total = 0;
    int last = (int)fminf(centre + reach, (float)width - 1);
    for (int x = (int)fmaxf(centre - reach, 0); x <= last; x++) {
        float weight = reach - fabsf((float)x + 0.5F - centre);
        if (weight <= 0) continue;
        for (int i = 0; i < 4; i++) sums[i] += weight * (float)(row[x] >> 8 * i & 255);
        total += weight;
    }
    uint32_t mean = 0;
    for (int i = 0; i < 4; i++) mean |= (uint32_t)(sums[i] / total + 0.5F) << 8 * i;
    return mean;
}

// Stretches each row to `length` and lays it down as a column, so that twice does both ways.
static Bitmap stretch_and_turn(Bitmap from, int length) {
    Bitmap to = {from.height, length, NEW(uint32_t, (size_t)from.height * (size_t)length)};
    float step = (float)from.width / (float)length, reach = fmaxf(step, 1);
    for (size_t y = 0; y < (size_t)from.height; y++)
        for (size_t x = 0; x < (size_t)length; x++)
            to.pixels[x * (size_t)to.width + y] = tent_mean(
                &from.pixels[y * (size_t)from.width], from.width, ((float)x + 0.5F) * step, reach);
    return to;
}

void canvas_picture(Canvas *canvas, CanvasPicture *picture, CanvasBox box) {
    box = (CanvasBox){roundf(box.x), roundf(box.y), roundf(box.width), roundf(box.height)};
    PixelRect rect = canvas_touch(canvas, box);
    if (!rect.width) return;
    Bitmap *shown = &picture->stretched;
    if (shown->width != (int)box.width || shown->height != (int)box.height) {
        Bitmap turned = stretch_and_turn(picture->given, (int)box.width);
        free(shown->pixels);
        *shown = stretch_and_turn(turned, (int)box.height);
        free(turned.pixels);
    }
    for (int y = rect.y; y < rect.y + rect.height; y++) {
        const uint32_t *from = &shown->pixels[(size_t)(y - (int)box.y) * (size_t)shown->width];
        uint32_t *row = canvas_row(canvas, y);
        for (int x = rect.x; x < rect.x + rect.width; x++)
            row[x] = pixel_over(from[x - (int)box.x], row[x]);
    }
}
