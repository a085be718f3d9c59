// A chosen font with the system's others behind it, and the images of their glyphs.
#pragma once

#include <stdint.h>

#include "base/file_set.h"
#include "os/system_fonts.h"

typedef struct Fonts Fonts;
typedef struct Typeface Typeface; // one font, which lives as long as its Fonts

// {0} is the program's usual font.
typedef struct {
    const char *family;
    const SourceFile *file; // must outlive the Fonts
} FontChoice;

typedef struct {
    int width, height;
    int left, top;     // from the pen, which is on the baseline; down is positive
    uint8_t *coverage; // the top row first
} GlyphImage;

Fonts *fonts_create(FontChoice choice, Error *error);
void fonts_destroy(Fonts *fonts);

// The first font that has all the characters, or NULL.
Typeface *fonts_find(Fonts *fonts, const FontNeed *need);
// The font whose box stands for a character that no font has.
Typeface *fonts_last_resort(const Fonts *fonts);
struct hb_font_t *typeface_shaper(const Typeface *typeface); // measures in ems / TYPEFACE_EM
enum { TYPEFACE_EM = 16384 };

// `shift_px`, from 0 to 1, is how far the pen is past a whole pixel. Valid until the next call.
const GlyphImage *fonts_glyph(Fonts *fonts, Typeface *typeface, uint32_t glyph, int size_px,
                              float shift_px);
