// The report's HTML. Every function here takes plain text and escapes it, so that nothing a user
// wrote can become markup. Only `tag` and `classes` are trusted, and they are always literals.
#pragma once

#include "base/arena.h"
#include "base/buffer.h"

typedef struct {
    Buffer *out;
    Arena *arena;      // for texts on their way to the page
    const char *stamp; // written on every figure, such as "SIMULATED"; or NULL
    Buffer contents;   // a link to each section so far
    int section_count, figure_count;
    size_t figure_start; // where in `out` the attributes of the last <svg> begin
} Page;

// `tag` may carry attributes: "p class=note".
void page_element(Page *page, const char *tag, const char *format, ...) PRINTF_LIKE(3, 4);
void page_section_begin(Page *page, const char *heading);
void page_section_end(Page *page);
// Numbers the figure that was just drawn, offers it as a file, and ends it.
void page_caption(Page *page, const char *format, ...) PRINTF_LIKE(2, 3);

// `headings` ends with NULL. A row is a page_row and then a page_cell for each other column.
void page_table_begin(Page *page, const char *caption, const char *const *headings);
void page_table_band(Page *page, const char *classes, const char *text); // spans the columns
void page_row(Page *page, const char *label, const char *note);          // either note may be NULL
void page_cell(Page *page, const char *text, const char *note);
void page_table_end(Page *page);
