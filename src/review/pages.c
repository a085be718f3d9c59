#include "review/pages.h"

#include <stdlib.h>
#include <string.h>

#include <utf8proc.h>

#include "assets/picture.h"
#include "protocol/page_text.h"
#include "text/font_advice.h"
#include "text/layout.h"

// The line of the first text in the protocol that holds these bytes, or 0.
static int line_holding(const Json *value, const char *bytes) {
    if (value->type == JSON_TEXT && strstr(value->text, bytes)) return value->line;
    for (const Json *item = value->first; item; item = item->next) {
        int line = line_holding(item, bytes);
        if (line) return line;
    }
    return 0;
}

static void explain_missing(const Protocol *protocol, uint32_t character, Error *error) {
    char bytes[5] = "";
    utf8proc_encode_char((utf8proc_int32_t)character, (utf8proc_uint8_t *)bytes);
    Buffer font = {0};
    bool known = font_advice_add(&font, character);
    error_format_at(error, protocol->source->file, line_holding(protocol->source, bytes),
                    "the subject's text has \"%s\" (U+%04X), which no font on this machine has, so "
                    "it would show as a box. %s%s, or name a font file that has it under \"font\".",
                    bytes, (unsigned)character, known ? "Install " : "Remove it",
                    buffer_text(&font));
    buffer_release(&font);
}

static uint32_t first_missing(Fonts *fonts, const char *text) {
    uint32_t missing = 0;
    for (PageLine line = {.next = text}; *line.next && !missing;) {
        line = page_line_read(line.next);
        if (line.kind == PAGE_LINE_PICTURE) continue;
        Buffer words = {0};
        buffer_add_bytes(&words, line.content, line.content_size);
        TextLayout layout =
            text_layout_create(fonts, (LayoutDef){.size_px = 1}, buffer_text(&words));
        missing = layout.missing;
        text_layout_release(&layout);
        buffer_release(&words);
    }
    return missing;
}

static bool check_characters(const Protocol *protocol, Error *error) {
    const PageLook *look = &protocol->look;
    Fonts *fonts = fonts_create((FontChoice){look->font_family, look->font_file}, error);
    if (!fonts) {
        const Json *font = json_member(protocol->source, "font");
        if (look->font_family) error_prefix(error, "%s:%d: ", font->file, font->line);
        return false;
    }
    Arena arena = {0};
    uint32_t missing = 0;
    for (const char *const *text = page_texts(&arena, protocol); *text && !missing; text++)
        missing = first_missing(fonts, *text);
    for (size_t i = 0; i < protocol->control_count && !missing; i++)
        missing = first_missing(fonts, protocol->controls[i].name);
    if (missing) explain_missing(protocol, missing, error);
    arena_release(&arena);
    fonts_destroy(fonts);
    return !missing;
}

bool review_pages(const Protocol *protocol, Error *error) {
    for (size_t i = 0; i < protocol->look.picture_count; i++) {
        PagePicture picture;
        if (!page_picture_read(&picture, protocol->look.pictures[i], error)) return false;
        free(picture.rgba);
    }
    return check_characters(protocol, error);
}
