// What the subject reads may hold a little Markdown: "# A heading", "![](picture.png)" and "---",
// each on a line of its own, and "[[Space]]" for a key.
#pragma once

#include "protocol/protocol.h"

typedef struct {
    enum { PAGE_LINE_WORDS, PAGE_LINE_HEADING, PAGE_LINE_PICTURE, PAGE_LINE_BREAK } kind;
    const char *content; // the words, the heading, or the picture's file
    size_t content_size;
    const char *next; // the line after it, or the text's end
} PageLine;

PageLine page_line_read(const char *line);
// Adds the words, with each [[key]] between the marks of base/key_marks.h.
void page_text_add_keyed(Buffer *out, const char *words, size_t size);

// Every text that the subject could be shown, ended by NULL.
const char *const *page_texts(Arena *arena, const Protocol *protocol);
// Reads the pictures that they name, and the font if that is a file, into Protocol.look.
bool page_files_open(Protocol *protocol, FileSet *files, Error *error);
