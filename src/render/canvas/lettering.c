#include <math.h>
#include <string.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "render/canvas/surface.h"
#include "text/layout.h"

// In units of the text's size, by eye.
static const float USUAL_LINE_HEIGHT = 1.3F, BASELINE_BELOW_MIDDLE = 0.33F;
static const float KEY_ABOVE_BASELINE = 0.96F, KEY_HEIGHT = 1.28F, KEY_RADIUS = 0.22F;
static const float KEY_EDGE = 0.05F;
enum { LAYOUT_SLOTS = 2048 };

// Each text has one slot that it can be in, and takes it from whichever was there.
typedef struct {
    char *text; // NULL while empty
    LayoutDef def;
    TextLayout layout;
} LayoutSlot;

struct Lettering {
    Fonts *fonts;
    LayoutSlot slots[LAYOUT_SLOTS];
};

static void empty_slot(LayoutSlot *slot) {
    free(slot->text);
    text_layout_release(&slot->layout);
}

void lettering_destroy(Lettering *lettering) {
    if (!lettering) return;
    for (size_t i = 0; i < LAYOUT_SLOTS; i++) empty_slot(&lettering->slots[i]);
    fonts_destroy(lettering->fonts);
    free(lettering);
}

bool canvas_choose_font(Canvas *canvas, FontChoice choice, Error *error) {
    Fonts *fonts = fonts_create(choice, error);
    if (!fonts) return false;
    lettering_destroy(canvas->lettering);
    canvas->lettering = NEW(Lettering, 1);
    canvas->lettering->fonts = fonts;
    return true;
}

static int whole_size_px(TextStyle style) {
    return (int)fmaxf(1, roundf(style.size_px));
}

static float line_px(TextStyle style) {
    float line_height = style.line_height > 0 ? style.line_height : USUAL_LINE_HEIGHT;
    return roundf(line_height * (float)whole_size_px(style));
}

// Valid until the next call.
static const TextLayout *lay_out(Canvas *canvas, TextStyle style, const char *text) {
    LayoutDef def = {whole_size_px(style), style.wrap_px, style.bold, style.right_to_left};
    uint32_t hash = (uint32_t)(2 * def.size_px + def.bold) + 1024 * (uint32_t)fmaxf(def.wrap_px, 0);
    for (const char *at = text; *at; at++) hash = (hash ^ (uint8_t)*at) * 16777619; // FNV-1a
    LayoutSlot *slot = &canvas->lettering->slots[(hash ^ hash >> 16) % LAYOUT_SLOTS];
    if (!slot->text || strcmp(slot->text, text) != 0 || slot->def.size_px != def.size_px ||
        slot->def.wrap_px != def.wrap_px || slot->def.bold != def.bold ||
        slot->def.right_to_left != def.right_to_left) {
        empty_slot(slot);
        *slot = (LayoutSlot){memory_copy_text(text), def,
                             text_layout_create(canvas->lettering->fonts, def, text)};
    }
    return &slot->layout;
}

// The left end of a line's baseline.
static CanvasPoint line_start(const TextLayout *layout, size_t index, float x, float y,
                              TextStyle style) {
    TextLine line = layout->lines[index];
    if (style.align == ALIGN_CENTRE) x -= line.width_px / 2;
    if (style.align == ALIGN_RIGHT) x -= line.width_px;
    if (style.align == ALIGN_READING && line.right_to_left) x += style.wrap_px - line.width_px;
    float middle = y + ((float)index + 0.5F) * line_px(style);
    return (CanvasPoint){x, roundf(middle + BASELINE_BELOW_MIDDLE * (float)whole_size_px(style))};
}

static void draw_glyph(Canvas *canvas, const PlacedGlyph *glyph, CanvasPoint start,
                       TextStyle style) {
    float x = start.x + glyph->x_px, whole_x = floorf(x), whole_y = roundf(start.y + glyph->y_px);
    const GlyphImage *image = fonts_glyph(canvas->lettering->fonts, glyph->typeface, glyph->glyph,
                                          whole_size_px(style), x - whole_x);
    CanvasBox box = {whole_x + (float)image->left, whole_y + (float)image->top, (float)image->width,
                     (float)image->height};
    PixelRect rect = canvas_touch(canvas, box);
    uint32_t ink = pixel_of_ink(style.ink);
    for (int y = rect.y; y < rect.y + rect.height; y++) {
        const uint8_t *shares = &image->coverage[(y - (int)box.y) * image->width];
        uint32_t *row = canvas_row(canvas, y);
        for (int column = rect.x; column < rect.x + rect.width; column++) {
            uint8_t share = shares[column - (int)box.x];
            if (share) row[column] = pixel_over(pixel_scaled(ink, share), row[column]);
        }
    }
}

static void draw_key(Canvas *canvas, const PlacedKey *key, CanvasPoint start, TextStyle style) {
    float size_px = (float)whole_size_px(style), edge_px = fmaxf(1, roundf(KEY_EDGE * size_px));
    CanvasBox box = {roundf(start.x + key->left_px), roundf(start.y - KEY_ABOVE_BASELINE * size_px),
                     roundf(key->right_px - key->left_px), roundf(KEY_HEIGHT * size_px)};
    Ink face = style.ink, edge = style.ink;
    face.a /= 12;
    edge.a /= 2;
    canvas_rounded(canvas, box, KEY_RADIUS * size_px, face);
    canvas_outline(canvas, box, KEY_RADIUS * size_px, edge_px, edge);
}

float canvas_text(Canvas *canvas, float x, float y, TextStyle style, const char *utf8) {
    const TextLayout *layout = lay_out(canvas, style, utf8);
    for (size_t i = 0; i < layout->key_count; i++) {
        const PlacedKey *key = &layout->keys[i];
        draw_key(canvas, key, line_start(layout, key->line, x, y, style), style);
    }
    for (size_t i = 0; i < layout->glyph_count; i++) {
        const PlacedGlyph *glyph = &layout->glyphs[i];
        draw_glyph(canvas, glyph, line_start(layout, glyph->line, x, y, style), style);
    }
    return (float)layout->line_count * line_px(style);
}

// The first `size` bytes, or the whole characters among them, and an ellipsis.
static const char *start_of(Buffer *out, const char *utf8, size_t size) {
    while (size > 0 && (utf8[size] & 0xC0) == 0x80) size--;
    buffer_clear(out);
    buffer_add_bytes(out, utf8, size);
    buffer_add(out, "\u2026");
    return buffer_text(out);
}

void canvas_text_cut(Canvas *canvas, float x, float y, TextStyle style, const char *utf8) {
    float room_px = style.wrap_px;
    style.wrap_px = 0;
    size_t fits = 0, too_long = strcspn(utf8, "\n") + 1;
    Buffer cut = {0};
    if (utf8[too_long - 1] || canvas_text_width(canvas, style, utf8) > room_px) {
        while (too_long - fits > 1) {
            size_t size = (fits + too_long) / 2;
            if (canvas_text_width(canvas, style, start_of(&cut, utf8, size)) > room_px)
                too_long = size;
            else
                fits = size;
        }
        utf8 = start_of(&cut, utf8, fits);
    }
    canvas_text(canvas, x, y, style, utf8);
    buffer_release(&cut);
}

float canvas_text_height(Canvas *canvas, TextStyle style, const char *utf8) {
    return (float)lay_out(canvas, style, utf8)->line_count * line_px(style);
}

float canvas_text_width(Canvas *canvas, TextStyle style, const char *utf8) {
    return lay_out(canvas, style, utf8)->width_px;
}

uint32_t canvas_missing_character(Canvas *canvas, const char *utf8) {
    return lay_out(canvas, (TextStyle){.size_px = 1}, utf8)->missing;
}
