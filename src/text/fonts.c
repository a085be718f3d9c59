#include "text/fonts.h"

#include <assert.h>
#include <string.h>

#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_OUTLINE_H
#include <hb-ft.h>

#include "base/memory.h"

static const char USUAL_FAMILY[] = "DejaVu Sans";
// A glyph is drawn at this many places within a pixel, so that letters are evenly spaced.
enum { SHIFTS = 4, GLYPH_SLOT_BITS = 13 };

struct Typeface {
    FontPlace place; // no path for the chosen file
    FT_Face face;
    hb_font_t *shaper;
    uint64_t number;
    Typeface *next;
};

// Each glyph has one slot that it can be in, and takes it from whichever was there.
typedef struct {
    uint64_t key; // 0 while empty
    GlyphImage image;
} GlyphSlot;

struct Fonts {
    FT_Library library;
    SystemFonts *system;
    Typeface *opened, *chosen_file, *last_resort;
    GlyphSlot slots[1 << GLYPH_SLOT_BITS];
};

static Typeface *adopt(Fonts *fonts, FT_Face face, FontPlace place) {
    Typeface *typeface = NEW(Typeface, 1);
    hb_face_t *tables = hb_ft_face_create_referenced(face);
    *typeface = (Typeface){place, face, hb_font_create(tables),
                           fonts->opened ? fonts->opened->number + 1 : 1, fonts->opened};
    hb_face_destroy(tables);
    hb_font_set_scale(typeface->shaper, TYPEFACE_EM, TYPEFACE_EM);
    return fonts->opened = typeface;
}

static Typeface *open_installed(Fonts *fonts, FontPlace place) {
    for (Typeface *open = fonts->opened; open; open = open->next)
        if (open->place.path && open->place.index == place.index &&
            !strcmp(open->place.path, place.path))
            return open;
    FT_Face face = NULL;
    if (FT_New_Face(fonts->library, place.path, place.index, &face)) return NULL;
    return adopt(fonts, face, place);
}

static bool open_chosen_file(Fonts *fonts, const SourceFile *file, Error *error) {
    FT_Face face = NULL;
    if (!FT_New_Memory_Face(fonts->library, (const FT_Byte *)file->bytes, (FT_Long)file->size, 0,
                            &face))
        fonts->chosen_file = adopt(fonts, face, (FontPlace){0});
    if (face && FT_IS_SCALABLE(face) && FT_IS_SFNT(face)) return true;
    return FAIL_AT(error, file->path, 0,
                   "this is not a font that can be drawn. Use a TrueType or OpenType file (.ttf, "
                   ".otf or .ttc).");
}

static bool open_first_fonts(Fonts *fonts, FontChoice choice, Error *error) {
    if (FT_Init_FreeType(&fonts->library))
        return FAIL(error, ERROR_FAILED, "cannot start FreeType, which draws text.");
    if (choice.file && !open_chosen_file(fonts, choice.file, error)) return false;
    if (choice.family && !system_fonts_have_family(choice.family))
        return FAIL(error, ERROR_INPUT,
                    "the font \"%s\" is not installed on this machine. Install it, or put its .ttf "
                    "or .otf file beside the protocol and give that file's name.",
                    choice.family);
    fonts->system = system_fonts_create(choice.family ? choice.family : USUAL_FAMILY);
    fonts->last_resort = fonts_find(fonts, &(FontNeed){(const uint32_t[]){'a'}, 1, false, ""});
    return fonts->last_resort ||
           FAIL(error, ERROR_FAILED,
                "there is no font for text on screen. Install DejaVu Sans (on Debian and Ubuntu: "
                "fonts-dejavu-core).");
}

Fonts *fonts_create(FontChoice choice, Error *error) {
    Fonts *fonts = NEW(Fonts, 1);
    if (open_first_fonts(fonts, choice, error)) return fonts;
    fonts_destroy(fonts);
    return NULL;
}

void fonts_destroy(Fonts *fonts) {
    if (!fonts) return;
    for (size_t i = 0; i < COUNT_OF(fonts->slots); i++) free(fonts->slots[i].image.coverage);
    for (Typeface *typeface = fonts->opened, *next; typeface; typeface = next) {
        next = typeface->next;
        hb_font_destroy(typeface->shaper);
        FT_Done_Face(typeface->face);
        free(typeface);
    }
    system_fonts_destroy(fonts->system);
    FT_Done_FreeType(fonts->library);
    free(fonts);
}

static bool has_all(const Typeface *typeface, const FontNeed *need) {
    for (size_t i = 0; i < need->count; i++)
        if (!FT_Get_Char_Index(typeface->face, need->characters[i])) return false;
    return true;
}

Typeface *fonts_find(Fonts *fonts, const FontNeed *need) {
    if (fonts->chosen_file && has_all(fonts->chosen_file, need)) return fonts->chosen_file;
    FontPlace place;
    return system_fonts_find(fonts->system, need, &place) ? open_installed(fonts, place) : NULL;
}

Typeface *fonts_last_resort(const Fonts *fonts) {
    return fonts->last_resort;
}

hb_font_t *typeface_shaper(const Typeface *typeface) {
    return typeface->shaper;
}

// Light hinting moves edges only up and down, so it sharpens text without changing its widths.
static GlyphImage rasterise(FT_Face face, uint32_t glyph, int size_px, int shift) {
    if (FT_Set_Pixel_Sizes(face, 0, (FT_UInt)size_px) ||
        FT_Load_Glyph(face, glyph, FT_LOAD_TARGET_LIGHT | FT_LOAD_NO_BITMAP))
        return (GlyphImage){0};
    FT_GlyphSlot drawn = face->glyph;
    FT_Outline_Translate(&drawn->outline, shift * 64 / SHIFTS, 0); // in 64ths of a pixel
    if (FT_Render_Glyph(drawn, FT_RENDER_MODE_NORMAL) || !drawn->bitmap.buffer)
        return (GlyphImage){0};
    size_t width = drawn->bitmap.width, height = drawn->bitmap.rows;
    uint8_t *coverage = NEW(uint8_t, width * height);
    for (size_t y = 0; y < height; y++)
        memcpy(&coverage[y * width], &drawn->bitmap.buffer[(int)y * drawn->bitmap.pitch], width);
    return (GlyphImage){(int)width, (int)height, drawn->bitmap_left, -drawn->bitmap_top, coverage};
}

const GlyphImage *fonts_glyph(Fonts *fonts, Typeface *typeface, uint32_t glyph, int size_px,
                              float shift_px) {
    assert(size_px > 0 && shift_px >= 0 && shift_px <= 1);
    int shift = shift_px < 1 ? (int)(shift_px * SHIFTS) : SHIFTS - 1;
    uint64_t key =
        typeface->number << 48 | (uint64_t)glyph << 24 | (uint64_t)(size_px * SHIFTS + shift);
    // Fibonacci hashing: the multiplier is 2^64 over the golden ratio.
    GlyphSlot *slot = &fonts->slots[key * 0x9E3779B97F4A7C15u >> (64 - GLYPH_SLOT_BITS)];
    if (slot->key != key) {
        free(slot->image.coverage);
        *slot = (GlyphSlot){key, rasterise(typeface->face, glyph, size_px, shift)};
    }
    return &slot->image;
}
