#include "analysis/page.h"

#include <string.h>

static void add_formatted(Page *page, const char *format, va_list values) PRINTF_LIKE(2, 0);

static void add_formatted(Page *page, const char *format, va_list values) {
    Buffer text = {0};
    buffer_vprintf(&text, format, values);
    buffer_add_markup(page->out, buffer_text(&text));
    buffer_release(&text);
}

void page_element(Page *page, const char *tag, const char *format, ...) {
    buffer_printf(page->out, "<%s>", tag);
    va_list values;
    va_start(values, format);
    add_formatted(page, format, values);
    va_end(values);
    buffer_printf(page->out, "</%.*s>", (int)strcspn(tag, " "), tag);
}

void page_section_begin(Page *page, const char *heading) {
    buffer_add(page->out, "\n<section>");
    page_element(page, "h2", "%s", heading);
}

void page_section_end(Page *page) {
    buffer_add(page->out, "</section>\n");
}

void page_caption(Page *page, const char *format, ...) {
    buffer_printf(page->out, "<figcaption><b>Figure %d.</b> ", ++page->figure_count);
    va_list values;
    va_start(values, format);
    add_formatted(page, format, values);
    va_end(values);
    buffer_add(page->out, "</figcaption></figure>\n");
}

void page_table_begin(Page *page, const char *caption, const char *const *headings) {
    buffer_add(page->out, "\n<div class=scroll><table>");
    page_element(page, "caption", "%s", caption);
    buffer_add(page->out, "<thead><tr>");
    for (; *headings; headings++) page_element(page, "th scope=col", "%s", *headings);
    buffer_add(page->out, "<tbody>");
}

void page_table_band(Page *page, const char *classes, const char *text) {
    buffer_printf(page->out, "\n<tr class=\"band %s\">", classes);
    page_element(page, "th colspan=99", "%s", text);
}

static void add_noted(Page *page, const char *opening, const char *text, const char *note) {
    buffer_add(page->out, opening);
    buffer_add_markup(page->out, text);
    if (note) page_element(page, "small", " %s", note);
}

void page_row(Page *page, const char *label, const char *note) {
    add_noted(page, "\n<tr><th scope=row>", label, note);
}

void page_cell(Page *page, const char *text, const char *note) {
    add_noted(page, "<td>", text, note);
}

void page_table_end(Page *page) {
    buffer_add(page->out, "</table></div>\n");
}
