#include "session/pages.h"

#include <string.h>

enum { PAGE_CHARACTERS = 1000, LINE_CHARACTERS = 70 };

// Where the page that starts at `text` ends: at a paragraph if it can, else between words.
static const char *page_end(const char *text) {
    const char *line_end = NULL, *word_end = NULL, *at = text;
    for (int room = PAGE_CHARACTERS; *at; at++) {
        bool begins_character = (*at & 0xC0) != 0x80;
        if (room <= 0 && begins_character) return line_end ? line_end : word_end ? word_end : at;
        if (*at == '\n' && at[-1] != '\n' && room < PAGE_CHARACTERS * 2 / 3) line_end = at;
        if (*at == ' ') word_end = at;
        room -= *at == '\n' ? LINE_CHARACTERS / 2 : begins_character;
    }
    return at;
}

static const char *skip_spaces(const char *text) {
    return text + strspn(text, " \n");
}

size_t pages_count(const char *text) {
    size_t count = 1;
    for (text = skip_spaces(text); *(text = skip_spaces(page_end(text)));) count++;
    return count;
}

void pages_add_text(Buffer *out, const char *text, size_t page) {
    for (text = skip_spaces(text); page > 0; page--) text = skip_spaces(page_end(text));
    buffer_add_bytes(out, text, (size_t)(page_end(text) - text));
}

void pages_add_place(Buffer *out, const char *text, size_t page) {
    size_t count = pages_count(text);
    if (count > 1) buffer_printf(out, "%zu / %zu      ", page + 1, count);
}
