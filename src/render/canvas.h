// Text and flat shapes over the picture. Places are pixels from the top-left corner, and colours
// are display codes, untouched by any calibration.
#pragma once

#include <stdint.h>

#include "base/error.h"

typedef struct Canvas Canvas;

typedef struct {
    uint8_t r, g, b, a;
} Ink;

typedef enum { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } Align;

typedef struct {
    float size_px;
    Ink ink;
    Align align;
    float wrap_px; // 0 breaks lines only at "\n"
} TextStyle;

// Needs a current OpenGL context.
Canvas *canvas_create(int width, int height, Error *error);
void canvas_destroy(Canvas *canvas);

void canvas_rect(Canvas *canvas, float x, float y, float width, float height, Ink ink);
// `y` is the top of the first line. Returns the height of the text.
float canvas_text(Canvas *canvas, float x, float y, TextStyle style, const char *utf8);
float canvas_text_height(Canvas *canvas, TextStyle style, const char *utf8);
// The first character that the font lacks, or 0.
uint32_t canvas_missing_character(const Canvas *canvas, const char *utf8);
// Draws all that was added since the last flush over whatever the renderer last drew into.
void canvas_flush(Canvas *canvas);
