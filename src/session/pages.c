#include "session/pages.h"

#include <string.h>

#include <utf8proc.h>

#include "protocol/page_text.h"

// In Latin letters, by eye: what a page holds, a line holds, and a picture takes the place of.
enum { PAGE_ROOM = 1000, LINE_ROOM = 70, PICTURE_ROOM = 550 };

// A Chinese character takes the room of two letters, and an accent takes none.
static int room_of_character(const char *at) {
    utf8proc_int32_t character = 0;
    if (utf8proc_iterate((const utf8proc_uint8_t *)at, -1, &character) <= 0) return 0;
    return *at == '\n' ? LINE_ROOM / 2 : utf8proc_charwidth(character);
}

// Where the page that starts at `text` ends: at a paragraph if it can, else between words.
static const char *page_end(const char *text) {
    const char *line_end = NULL, *word_end = NULL, *at = text;
    bool has_picture = false;
    for (int room = PAGE_ROOM; *at; at++) {
        PageLine line = at == text || at[-1] == '\n' ? page_line_read(at) : (PageLine){0};
        if (line.kind == PAGE_LINE_PICTURE && !has_picture && room >= PICTURE_ROOM) {
            has_picture = true;
            room -= PICTURE_ROOM;
            at += strcspn(at, "\n") - 1;
            continue;
        }
        if (line.kind != PAGE_LINE_WORDS && at > text) return at;
        int needed = room_of_character(at);
        if (room <= 0 && needed) return line_end ? line_end : word_end ? word_end : at;
        if (*at == '\n' && at[-1] != '\n' && room < PAGE_ROOM * 2 / 3) line_end = at;
        if (*at == ' ') word_end = at;
        room -= needed;
    }
    return at;
}

static const char *page_start(const char *text) {
    for (;; text = page_line_read(text).next) {
        text += strspn(text, " \n");
        if (page_line_read(text).kind != PAGE_LINE_BREAK) return text;
    }
}

size_t pages_count(const char *text) {
    size_t count = 1;
    for (text = page_start(text); *(text = page_start(page_end(text)));) count++;
    return count;
}

void pages_add_text(Buffer *out, const char *text, size_t page) {
    const char *heading = NULL;
    for (text = page_start(text); page > 0; page--) {
        if (page_line_read(text).kind == PAGE_LINE_HEADING) heading = text;
        text = page_start(page_end(text));
    }
    if (heading && page_line_read(text).kind != PAGE_LINE_HEADING)
        buffer_add_bytes(out, heading, (size_t)(page_line_read(heading).next - heading));
    buffer_add_bytes(out, text, (size_t)(page_end(text) - text));
}

void pages_add_way_back(Buffer *prompt, const Protocol *protocol, const char *text, size_t page,
                        bool follows_another) {
    size_t count = pages_count(text);
    bool can_go_back = page > 0 || follows_another;
    if (count > 1 || can_go_back) buffer_add_char(prompt, '\n');
    if (count > 1)
        buffer_printf(prompt, "%zu / %zu%s", page + 1, count, can_go_back ? "      " : "");
    if (can_go_back) phrase_add(prompt, protocol, PHRASE_BACK, &(PhraseBlanks){0});
}
