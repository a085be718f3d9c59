#include "text/layout.h"

#include <assert.h>
#include <math.h>
#include <string.h>

#include "base/key_marks.h"
#include "base/memory.h"
#include "text/paragraph.h"

// In ems, by eye: from a key's name to its edge, and from its edge to the text around it.
static const float KEY_PADDING = 0.36F, KEY_MARGIN = 0.1F;

typedef struct {
    Fonts *fonts;
    LayoutDef def;
    Arena arena;
    hb_buffer_t *shaped;
    Paragraph paragraph;
    TextLayout layout;
} Typesetter;

// Characters from `start` up to `end`.
typedef struct {
    size_t start, end;
} TextSpan;

static bool is_key_mark(uint32_t character) {
    return character == KEY_OPEN_CHARACTER || character == KEY_CLOSE_CHARACTER;
}

static bool shaped_together(const Paragraph *p, size_t a, size_t b) {
    return p->levels[a] == p->levels[b] && p->scripts[a] == p->scripts[b] &&
           p->typefaces[a] == p->typefaces[b] && !is_key_mark(p->characters[a]) &&
           !is_key_mark(p->characters[b]);
}

// The longest stretch around `at`, and within `line`, that HarfBuzz can shape in one go.
static TextSpan run_around(const Paragraph *p, TextSpan line, size_t at) {
    TextSpan run = {at, at + 1};
    while (run.start > line.start && shaped_together(p, run.start - 1, at)) run.start--;
    while (run.end < line.end && shaped_together(p, run.end, at)) run.end++;
    return run;
}

static Typeface *typeface_at(const Typesetter *t, size_t at) {
    Typeface *typeface = t->paragraph.typefaces[at];
    return typeface ? typeface : fonts_last_resort(t->fonts);
}

static float to_px(const Typesetter *t, hb_position_t length) {
    return (float)length * (float)t->def.size_px / TYPEFACE_EM;
}

static float key_mark_px(const Typesetter *t) {
    return (KEY_PADDING + KEY_MARGIN) * (float)t->def.size_px;
}

// Leaves the run's glyphs in `shaped`, from the left, and returns how many there are.
static unsigned shape(Typesetter *t, TextSpan run) {
    const Paragraph *p = &t->paragraph;
    hb_buffer_clear_contents(t->shaped);
    hb_buffer_add_utf32(t->shaped, p->characters, (int)p->count, (unsigned)run.start,
                        (int)(run.end - run.start));
    hb_buffer_set_direction(t->shaped,
                            p->levels[run.start] % 2 ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
    hb_buffer_set_script(t->shaped, p->scripts[run.start]);
    hb_buffer_set_language(t->shaped, hb_language_from_string(p->language, -1));
    hb_shape(typeface_shaper(typeface_at(t, run.start)), t->shaped, NULL, 0);
    return hb_buffer_get_length(t->shaped);
}

// The width of each cluster, at its first character. The cluster's other characters get NAN.
static float *measure_clusters(Typesetter *t) {
    const Paragraph *p = &t->paragraph;
    float *widths_px = ARENA_NEW(&t->arena, float, p->count + 1);
    for (size_t i = 0; i < p->count; i++) widths_px[i] = NAN;
    for (TextSpan run = {0}; run.end < p->count;) {
        run = run_around(p, (TextSpan){run.end, p->count}, run.end);
        if (is_key_mark(p->characters[run.start])) {
            widths_px[run.start] = key_mark_px(t);
            continue;
        }
        unsigned count = shape(t, run);
        const hb_glyph_info_t *glyphs = hb_buffer_get_glyph_infos(t->shaped, NULL);
        const hb_glyph_position_t *places = hb_buffer_get_glyph_positions(t->shaped, NULL);
        for (unsigned i = 0; i < count; i++) {
            float *width_px = &widths_px[glyphs[i].cluster];
            *width_px = (isnan(*width_px) ? 0 : *width_px) + to_px(t, places[i].x_advance);
        }
    }
    return widths_px;
}

// Ends at the last break that fits, or between clusters in a word that is wider than the line.
static size_t line_end(const Typesetter *t, const float *widths_px, size_t start) {
    const Paragraph *p = &t->paragraph;
    size_t last_break = start;
    float width_px = 0;
    for (size_t i = start; i < p->count; i++) {
        if (!isnan(widths_px[i])) {
            width_px += widths_px[i];
            if (width_px > t->def.wrap_px && p->characters[i] != ' ' && i > start)
                return last_break > start ? last_break : i;
        }
        if (p->may_break_after[i]) last_break = i + 1;
    }
    return p->count;
}

static float place_run(Typesetter *t, TextSpan run, float x_px) {
    TextLayout *layout = &t->layout;
    unsigned count = shape(t, run);
    const hb_glyph_info_t *glyphs = hb_buffer_get_glyph_infos(t->shaped, NULL);
    const hb_glyph_position_t *places = hb_buffer_get_glyph_positions(t->shaped, NULL);
    RESERVE(layout->glyphs, layout->glyph_capacity, layout->glyph_count + count);
    for (unsigned i = 0; i < count; i++) {
        layout->glyphs[layout->glyph_count++] =
            (PlacedGlyph){typeface_at(t, run.start), glyphs[i].codepoint, layout->line_count,
                          x_px + to_px(t, places[i].x_offset), -to_px(t, places[i].y_offset)};
        x_px += to_px(t, places[i].x_advance);
    }
    return x_px;
}

// Whichever of a key's two marks is further left starts it.
static float place_key_mark(Typesetter *t, float x_px) {
    TextLayout *layout = &t->layout;
    float margin_px = KEY_MARGIN * (float)t->def.size_px, after_px = x_px + key_mark_px(t);
    PlacedKey *last = layout->key_count ? &layout->keys[layout->key_count - 1] : NULL;
    if (last && last->line == layout->line_count && last->right_px == last->left_px) {
        last->right_px = after_px - margin_px;
    } else {
        RESERVE(layout->keys, layout->key_capacity, layout->key_count + 1);
        layout->keys[layout->key_count++] =
            (PlacedKey){layout->line_count, x_px + margin_px, x_px + margin_px};
    }
    return after_px;
}

// The line's characters from the left, each as its place in the line.
static const FriBidiStrIndex *visual_order(Typesetter *t, TextSpan line) {
    const Paragraph *p = &t->paragraph;
    FriBidiStrIndex count = (FriBidiStrIndex)(line.end - line.start);
    FriBidiStrIndex *order = ARENA_NEW(&t->arena, FriBidiStrIndex, (size_t)count + 1);
    for (FriBidiStrIndex i = 0; i < count; i++) order[i] = i;
    FriBidiLevel depth = fribidi_reorder_line(0, &p->bidi_types[line.start], count, 0,
                                              p->right_to_left ? FRIBIDI_PAR_RTL : FRIBIDI_PAR_LTR,
                                              &p->levels[line.start], NULL, order);
    assert(depth > 0);
    return order;
}

static void place_line(Typesetter *t, TextSpan line) {
    const Paragraph *p = &t->paragraph;
    TextLayout *layout = &t->layout;
    if (line.end < p->count)
        while (line.end > line.start && p->characters[line.end - 1] == ' ') line.end--;
    const FriBidiStrIndex *order = visual_order(t, line);
    float x_px = 0;
    for (size_t done = 0; done < line.end - line.start;) {
        TextSpan run = run_around(p, line, line.start + (size_t)order[done]);
        x_px = is_key_mark(p->characters[run.start]) ? place_key_mark(t, x_px)
                                                     : place_run(t, run, x_px);
        done += run.end - run.start;
    }
    RESERVE(layout->lines, layout->line_capacity, layout->line_count + 1);
    layout->lines[layout->line_count++] = (TextLine){x_px, p->right_to_left};
    layout->width_px = fmaxf(layout->width_px, x_px);
}

static void place_paragraph(Typesetter *t) {
    const Paragraph *p = &t->paragraph;
    for (size_t i = 0; i < p->count && !t->layout.missing; i++)
        if (!p->typefaces[i]) t->layout.missing = p->characters[i];
    const float *widths_px = t->def.wrap_px > 0 ? measure_clusters(t) : NULL;
    TextSpan line = {0};
    do {
        line = (TextSpan){line.end, widths_px ? line_end(t, widths_px, line.end) : p->count};
        place_line(t, line);
    } while (line.end < p->count);
}

TextLayout text_layout_create(Fonts *fonts, LayoutDef def, const char *utf8) {
    Typesetter t = {.fonts = fonts, .def = def, .shaped = hb_buffer_create()};
    bool mostly_rtl = def.right_to_left || text_reads_right_to_left(utf8);
    for (bool more = true; more;) {
        size_t size = strcspn(utf8, "\n");
        t.paragraph = paragraph_analyse(&t.arena, fonts, utf8, size, def.bold, mostly_rtl);
        place_paragraph(&t);
        more = utf8[size] == '\n';
        utf8 += size + more;
    }
    arena_release(&t.arena);
    hb_buffer_destroy(t.shaped);
    return t.layout;
}

void text_layout_release(TextLayout *layout) {
    free(layout->lines);
    free(layout->glyphs);
    free(layout->keys);
    *layout = (TextLayout){0};
}
