// The report's HTML. Every function here takes plain text and escapes it, so that nothing a user
// wrote can become markup. Only `tag` and `classes` are trusted, and they are always literals.
#pragma once

#include "base/arena.h"
#include "base/buffer.h"

typedef struct {
    Buffer *out;
    Arena *arena;      // for texts on their way to the page
    const char *stamp; // written on every figure, such as "SIMULATED"; or NULL
    int figure_count;
    size_t figure_start; // where in `out` the attributes of the last <svg> begin
} Html;

// `tag` may carry attributes: "p class=note".
void html_element(Html *html, const char *tag, const char *format, ...) PRINTF_LIKE(3, 4);
// A section with a `gist` is folded away behind it; with NULL it is open.
void html_section_begin(Html *html, const char *heading, const char *gist);
void html_section_end(Html *html);
void html_fold_begin(Html *html, const char *summary);
void html_fold_end(Html *html);
// Numbers the figure that was just drawn, offers it as a file, and ends it.
void html_caption(Html *html, const char *format, ...) PRINTF_LIKE(2, 3);

// `headings` ends with NULL. A row is one html_row and then an html_cell for each other column.
void html_table_begin(Html *html, const char *caption, const char *const *headings);
void html_table_band(Html *html, const char *classes, const char *text); // spans the columns
void html_row(Html *html, const char *label, const char *note);          // either note may be NULL
void html_cell(Html *html, const char *text, const char *note);
void html_table_end(Html *html);
