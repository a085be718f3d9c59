// The system's sans-serif TrueType font, drawn on demand into an atlas texture.
#pragma once

#include <stdint.h>

#include "base/error.h"

typedef struct Font Font;

// The atlas's first texel is solid, for drawing flat shapes with the same program.
enum { FONT_ATLAS_PX = 2048 };

typedef struct {
    int atlas_x, atlas_y, width, height;
    int left, top; // from the pen, on the baseline
} Glyph;

Font *font_create(Error *error);
void font_destroy(Font *font);
unsigned font_texture(const Font *font);

bool font_has(const Font *font, int character);
// From the pen's place for `character` to its place for `next`, which may be 0.
float font_advance_px(const Font *font, int character, int next, int size_px);
// `shift_px`, from 0 to 1, is how far the pen is past a whole pixel. False when the atlas is full.
bool font_glyph(Font *font, int character, int size_px, float shift_px, Glyph *glyph);
void font_empty_atlas(Font *font);
