// Text in any script, shaped, broken into lines and put in reading order.
#pragma once

#include "text/fonts.h"

typedef struct {
    int size_px;
    float wrap_px; // 0 breaks lines only at "\n"
    bool bold;
    bool right_to_left; // for a paragraph that has no letters to tell by
} LayoutDef;

typedef struct {
    Typeface *typeface;
    uint32_t glyph;
    size_t line;
    float x_px, y_px; // from the left end of its line's baseline; down is positive
} PlacedGlyph;

// The room around a name between the marks of base/key_marks.h.
typedef struct {
    size_t line;
    float left_px, right_px;
} PlacedKey;

typedef struct {
    float width_px;
    bool right_to_left;
} TextLine;

typedef struct {
    TextLine *lines;
    PlacedGlyph *glyphs; // line by line, from the left
    PlacedKey *keys;
    size_t line_count, glyph_count, key_count;
    size_t line_capacity, glyph_capacity, key_capacity;
    float width_px;   // of the longest line
    uint32_t missing; // the first character that no font has, or 0
} TextLayout;

TextLayout text_layout_create(Fonts *fonts, LayoutDef def, const char *utf8);
void text_layout_release(TextLayout *layout);

// Whether most of its letters do.
bool text_reads_right_to_left(const char *utf8);
