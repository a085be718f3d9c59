#include "text/paragraph.h"

#include <string.h>

#include <utf8proc.h>

#include "base/key_marks.h"
#include "os/line_breaks.h"
#include "text/layout.h"

enum { REPLACEMENT_CHARACTER = 0xFFFD, LONGEST_WORD = 64 };

// Moves `at` past the character that it returns.
static uint32_t take_character(const char **at, const char *end) {
    utf8proc_int32_t character = 0;
    utf8proc_ssize_t size = utf8proc_iterate((const utf8proc_uint8_t *)*at, end - *at, &character);
    *at += size > 0 ? size : 1;
    if (size <= 0) return REPLACEMENT_CHARACTER;
    return character == '\t' || character == '\r' ? ' ' : (uint32_t)character;
}

// Above 0 if more letters read from the right than from the left. Unicode's own rule goes by the
// first letter, which turns a Hebrew sentence round if it starts with a Latin name.
static int leaning_rtl(const char *at, const char *end) {
    int leaning = 0;
    for (bool in_key = false; at < end;) {
        uint32_t character = take_character(&at, end);
        if (character == KEY_OPEN_CHARACTER || character == KEY_CLOSE_CHARACTER) {
            in_key = character == KEY_OPEN_CHARACTER;
            continue;
        }
        FriBidiCharType type = fribidi_get_bidi_type(character);
        if (!in_key && FRIBIDI_IS_LETTER(type)) leaning += FRIBIDI_IS_RTL(type) ? 1 : -1;
    }
    return leaning;
}

bool text_reads_right_to_left(const char *utf8) {
    return leaning_rtl(utf8, utf8 + strlen(utf8)) > 0;
}

// A key's name is isolated, so that it does not pull the punctuation around it out of place.
static void find_levels(Arena *arena, Paragraph *p) {
    FriBidiStrIndex count = (FriBidiStrIndex)p->count;
    FriBidiBracketType *brackets = ARENA_NEW(arena, FriBidiBracketType, p->count + 1);
    fribidi_get_bidi_types(p->characters, count, p->bidi_types);
    for (size_t i = 0; i < p->count; i++) {
        if (p->characters[i] == KEY_OPEN_CHARACTER) p->bidi_types[i] = FRIBIDI_TYPE_FSI;
        if (p->characters[i] == KEY_CLOSE_CHARACTER) p->bidi_types[i] = FRIBIDI_TYPE_PDI;
    }
    fribidi_get_bracket_types(p->characters, count, p->bidi_types, brackets);
    FriBidiParType direction = p->right_to_left ? FRIBIDI_PAR_RTL : FRIBIDI_PAR_LTR;
    if (!fribidi_get_par_embedding_levels_ex(p->bidi_types, brackets, count, &direction, p->levels))
        memset(p->levels, p->right_to_left, p->count);
}

static hb_script_t own_script(uint32_t character) {
    return hb_unicode_script(hb_unicode_funcs_get_default(), character);
}

static bool is_shared(hb_script_t script) {
    return script == HB_SCRIPT_COMMON || script == HB_SCRIPT_INHERITED ||
           script == HB_SCRIPT_UNKNOWN;
}

// Spaces, digits and accents go with the script before them.
static void find_scripts(Paragraph *p) {
    hb_script_t current = HB_SCRIPT_COMMON;
    for (size_t i = 0; i < p->count; i++) {
        hb_script_t script = own_script(p->characters[i]);
        if (!is_shared(script)) current = script;
        p->scripts[i] = current;
        if (script == HB_SCRIPT_HIRAGANA || script == HB_SCRIPT_KATAKANA) p->language = "ja";
        if (script == HB_SCRIPT_HANGUL) p->language = "ko";
    }
}

// Joiners, direction marks and the like, which need no glyph.
static bool is_invisible(uint32_t character) {
    return character == KEY_OPEN_CHARACTER || character == KEY_CLOSE_CHARACTER ||
           utf8proc_get_property((utf8proc_int32_t)character)->ignorable;
}

static size_t word_end(const Paragraph *p, size_t start) {
    hb_script_t script = own_script(p->characters[start]);
    size_t end = start + 1;
    for (; end < p->count && end - start < LONGEST_WORD; end++) {
        hb_script_t next = own_script(p->characters[end]);
        if (next != HB_SCRIPT_INHERITED && (next != script || is_shared(script))) break;
    }
    return end;
}

// A word is kept in one font if any has all of it, since letters join only within a font.
static void find_typefaces(Fonts *fonts, Paragraph *p, bool bold) {
    for (size_t start = 0, end; start < p->count; start = end) {
        end = word_end(p, start);
        uint32_t visible[LONGEST_WORD];
        FontNeed need = {visible, 0, bold, p->language};
        for (size_t i = start; i < end; i++)
            if (!is_invisible(p->characters[i])) visible[need.count++] = p->characters[i];
        Typeface *whole = fonts_find(fonts, &need);
        for (size_t i = start; i < end; i++) {
            need =
                (FontNeed){&p->characters[i], !is_invisible(p->characters[i]), bold, p->language};
            p->typefaces[i] = whole ? whole : fonts_find(fonts, &need);
        }
    }
}

static void find_breaks(Paragraph *p) {
    line_breaks_find(p->characters, p->count, p->may_break_after);
    bool in_key = false;
    for (size_t i = 0; i < p->count; i++) {
        if (p->characters[i] == KEY_OPEN_CHARACTER) in_key = true;
        if (p->characters[i] == KEY_CLOSE_CHARACTER) in_key = false;
        if (in_key) p->may_break_after[i] = false;
    }
}

Paragraph paragraph_analyse(Arena *arena, Fonts *fonts, const char *bytes, size_t size, bool bold,
                            bool otherwise_rtl) {
    const char *end = bytes + size;
    int leaning = leaning_rtl(bytes, end);
    Paragraph p = {
        .characters = ARENA_NEW(arena, uint32_t, size + 1),
        .bidi_types = ARENA_NEW(arena, FriBidiCharType, size + 1),
        .levels = ARENA_NEW(arena, FriBidiLevel, size + 1),
        .scripts = ARENA_NEW(arena, hb_script_t, size + 1),
        .typefaces = ARENA_NEW(arena, Typeface *, size + 1),
        .may_break_after = ARENA_NEW(arena, bool, size + 1),
        .right_to_left = leaning ? leaning > 0 : otherwise_rtl,
        .language = "",
    };
    while (bytes < end) p.characters[p.count++] = take_character(&bytes, end);
    if (p.count == 0) return p;
    find_levels(arena, &p);
    find_scripts(&p);
    find_typefaces(fonts, &p, bold);
    find_breaks(&p);
    return p;
}
