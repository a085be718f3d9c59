#include "render/font.h"

#include <string.h>

#include <stb_truetype.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/paths.h"
#include "render/gl.h"

enum { SHIFTS = 4, SLOTS = 8192, LARGEST_GLYPH_PX = 512 };

// Each of these covers the Latin, Greek and Cyrillic alphabets.
static const char *const FONT_FILES[] = {
    "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
    "/usr/share/fonts/dejavu-sans-fonts/DejaVuSans.ttf",
    "/usr/share/fonts/TTF/DejaVuSans.ttf",
    "/usr/share/fonts/truetype/DejaVuSans.ttf",
    "/usr/local/share/fonts/dejavu/DejaVuSans.ttf",
    "/usr/share/fonts/truetype/liberation/LiberationSans-Regular.ttf",
    "/System/Library/Fonts/Supplemental/Arial.ttf",
};

typedef struct {
    uint64_t key; // 0 while empty
    Glyph glyph;
} Slot;

struct Font {
    char *file;
    stbtt_fontinfo info;
    GLuint texture;
    int shelf_x, shelf_y, shelf_height;
    int used_slots;
    Slot slots[SLOTS];
    unsigned char bitmap[LARGEST_GLYPH_PX * LARGEST_GLYPH_PX];
};

static void upload(const Font *font, const Glyph *glyph, const unsigned char *coverage) {
    gl_texture_bind(0, font->texture);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexSubImage2D(GL_TEXTURE_2D, 0, glyph->atlas_x, glyph->atlas_y, glyph->width, glyph->height,
                    GL_RED, GL_UNSIGNED_BYTE, coverage);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 4);
}

static bool open_file(Font *font, Error *error) {
    for (size_t i = 0; i < COUNT_OF(FONT_FILES); i++) {
        if (!path_exists(FONT_FILES[i])) continue;
        font->file = path_read(FONT_FILES[i], LIMIT_DATA_FILE_BYTES, NULL, error);
        if (font->file && stbtt_InitFont(&font->info, (unsigned char *)font->file, 0)) return true;
        free(font->file);
    }
    return FAIL(error, ERROR_FAILED,
                "there is no font for text on screen. Install DejaVu Sans (on Debian and Ubuntu: "
                "fonts-dejavu-core).");
}

Font *font_create(Error *error) {
    Font *font = NEW(Font, 1);
    if (!open_file(font, error)) {
        free(font);
        return NULL;
    }
    font->texture = gl_texture_create(FONT_ATLAS_PX, FONT_ATLAS_PX, GL_R8);
    upload(font, &(Glyph){.width = 1, .height = 1}, (const unsigned char[]){255});
    font_empty_atlas(font);
    return font;
}

void font_destroy(Font *font) {
    if (!font) return;
    glDeleteTextures(1, &font->texture);
    free(font->file);
    free(font);
}

unsigned font_texture(const Font *font) {
    return font->texture;
}

void font_empty_atlas(Font *font) {
    memset(font->slots, 0, sizeof font->slots);
    font->used_slots = font->shelf_y = 0;
    font->shelf_x = font->shelf_height = 1;
}

bool font_has(const Font *font, int character) {
    return stbtt_FindGlyphIndex(&font->info, character) != 0;
}

float font_advance_px(const Font *font, int character, int next, int size_px) {
    int advance = 0;
    stbtt_GetCodepointHMetrics(&font->info, character, &advance, NULL);
    if (next) advance += stbtt_GetCodepointKernAdvance(&font->info, character, next);
    return (float)advance * stbtt_ScaleForMappingEmToPixels(&font->info, (float)size_px);
}

static bool find_room(Font *font, Glyph *glyph) {
    if (font->shelf_x + glyph->width > FONT_ATLAS_PX) {
        font->shelf_y += font->shelf_height;
        font->shelf_x = font->shelf_height = 0;
    }
    if (font->shelf_y + glyph->height > FONT_ATLAS_PX || font->used_slots > SLOTS / 2) return false;
    glyph->atlas_x = font->shelf_x;
    glyph->atlas_y = font->shelf_y;
    font->shelf_x += glyph->width;
    if (glyph->height > font->shelf_height) font->shelf_height = glyph->height;
    return true;
}

static bool rasterise(Font *font, int character, int size_px, float shift_px, Glyph *glyph) {
    float scale = stbtt_ScaleForMappingEmToPixels(&font->info, (float)size_px);
    int right = 0, bottom = 0;
    stbtt_GetCodepointBitmapBoxSubpixel(&font->info, character, scale, scale, shift_px, 0,
                                        &glyph->left, &glyph->top, &right, &bottom);
    glyph->width = right - glyph->left < LARGEST_GLYPH_PX ? right - glyph->left : LARGEST_GLYPH_PX;
    glyph->height = bottom - glyph->top < LARGEST_GLYPH_PX ? bottom - glyph->top : LARGEST_GLYPH_PX;
    if (!find_room(font, glyph)) return false;
    stbtt_MakeCodepointBitmapSubpixel(&font->info, font->bitmap, glyph->width, glyph->height,
                                      glyph->width, scale, scale, shift_px, 0, character);
    upload(font, glyph, font->bitmap);
    return true;
}

bool font_glyph(Font *font, int character, int size_px, float shift_px, Glyph *glyph) {
    int shift = (int)(shift_px * SHIFTS);
    uint64_t key = (uint64_t)character << 32 | (uint64_t)(size_px * SHIFTS + shift);
    size_t at = (size_t)(key * 0x9E3779B97F4A7C15u >> 40) % SLOTS;
    while (font->slots[at].key && font->slots[at].key != key) at = (at + 1) % SLOTS;
    Slot *slot = &font->slots[at];
    if (!slot->key) {
        if (!rasterise(font, character, size_px, (float)shift / SHIFTS, &slot->glyph)) return false;
        slot->key = key;
        font->used_slots++;
    }
    *glyph = slot->glyph;
    return true;
}
