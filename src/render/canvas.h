// Text, flat shapes and pictures over the frame, drawn on the processor. Places are pixels from the
// top-left corner, and colours are display codes, untouched by any calibration.
#pragma once

#include <stdint.h>

#include "base/error.h"
#include "base/key_marks.h"
#include "render/renderer.h"
#include "text/fonts.h"

typedef struct Canvas Canvas;
typedef struct CanvasPicture CanvasPicture;

typedef struct {
    uint8_t r, g, b, a;
} Ink;

typedef struct {
    float x, y;
} CanvasPoint;

typedef struct {
    float x, y, width, height;
} CanvasBox;

static inline bool canvas_box_holds(CanvasBox box, CanvasPoint point) {
    return point.x >= box.x && point.x < box.x + box.width && point.y >= box.y &&
           point.y < box.y + box.height;
}

typedef enum {
    ALIGN_LEFT,
    ALIGN_CENTRE,
    ALIGN_RIGHT,
    ALIGN_READING, // in a column from x to x + wrap_px, on the side that each paragraph starts from
} Align;

typedef struct {
    float size_px;
    Ink ink;
    Align align;
    float wrap_px;     // 0 breaks lines only at "\n"
    float line_height; // in units of the size; 0 for the usual
    bool bold;
    bool right_to_left; // for a text that has no letters to tell by
} TextStyle;

// Of the renderer's size. The renderer must outlive its last flush.
Canvas *canvas_create(Renderer *renderer, Error *error);
// Needs no display and no renderer, and can be flushed only onto an image.
Canvas *canvas_create_alone(int width, int height, Error *error);
void canvas_destroy(Canvas *canvas);

// Lays all that was drawn since the last flush over the renderer's picture.
void canvas_flush(Canvas *canvas);
// The same, over pixels of the canvas's size, such as a window's own (platform/window.h).
void canvas_flush_onto_pixels(Canvas *canvas, uint32_t *pixels);
// Keeps drawing inside the box until the next call or flush. NULL is the whole canvas.
void canvas_clip(Canvas *canvas, const CanvasBox *box);

// Its edges go to the nearest pixel, so that every pixel has exactly this ink or none.
void canvas_rect(Canvas *canvas, float x, float y, float width, float height, Ink ink);
// These have smooth edges. A radius of half the side makes a disc, or a ring.
void canvas_rounded(Canvas *canvas, CanvasBox box, float radius_px, Ink ink);
void canvas_outline(Canvas *canvas, CanvasBox box, float radius_px, float thickness_px, Ink ink);
void canvas_line(Canvas *canvas, CanvasPoint from, CanvasPoint to, float thickness_px, Ink ink);
// Its edges must not cross each other.
void canvas_polygon(Canvas *canvas, const CanvasPoint *corners, size_t count, Ink ink);

// Copies the pixels: 3 bytes each or 4 with alpha, the top row first.
CanvasPicture *canvas_picture_create(const uint8_t *pixels, int width, int height, int channels);
void canvas_picture_destroy(CanvasPicture *picture);
// The largest box of the picture's shape, in the middle of `room`.
CanvasBox canvas_picture_fit(const CanvasPicture *picture, CanvasBox room);
// Stretches it to the box. That is slow only when the size differs from the last time.
void canvas_picture(Canvas *canvas, CanvasPicture *picture, CanvasBox box);

bool canvas_choose_font(Canvas *canvas, FontChoice choice, Error *error);
// `y` is the top of the first line. Returns the height of the text. A KEY_CAP is drawn as a key.
float canvas_text(Canvas *canvas, float x, float y, TextStyle style, const char *utf8);
// One line, which ends with an ellipsis where it would be wider than `wrap_px`.
void canvas_text_cut(Canvas *canvas, float x, float y, TextStyle style, const char *utf8);
float canvas_text_height(Canvas *canvas, TextStyle style, const char *utf8);
float canvas_text_width(Canvas *canvas, TextStyle style, const char *utf8);
// The first character that no font has, or 0.
uint32_t canvas_missing_character(Canvas *canvas, const char *utf8);
