#include "report/html/page.h"

#include <ctype.h>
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
    buffer_printf(page->out, "\n<section id=\"section-%d\">", ++page->section_count);
    page_element(page, "h2", "%s", heading);
    buffer_printf(&page->contents, "<a href=\"#section-%d\">", page->section_count);
    buffer_add_markup(&page->contents, heading);
    buffer_add(&page->contents, "</a> ");
}

void page_section_end(Page *page) {
    buffer_add(page->out, "</section>\n");
}

static void add_to_address(Buffer *address, const char *text) {
    for (; *text; text++) {
        unsigned char byte = (unsigned char)*text;
        if (byte < 0x80 && (isalnum(byte) || strchr("-.,=/'()", byte)))
            buffer_add_char(address, *text);
        else
            buffer_printf(address, "%%%02X", byte);
    }
}

void page_caption(Page *page, const char *format, ...) {
    // A link's address can hold the whole figure as a file, so the page needs no script.
    Buffer file = {0};
    add_to_address(&file, "<svg xmlns='http://www.w3.org/2000/svg'");
    add_to_address(&file, page->out->bytes + page->figure_start);
    buffer_printf(page->out, "</div><figcaption><b>Figure %d.</b> ", ++page->figure_count);
    va_list values;
    va_start(values, format);
    add_formatted(page, format, values);
    va_end(values);
    buffer_printf(page->out,
                  " <a download=\"figure-%d.svg\" href=\"data:image/svg+xml,%s\">Save as SVG</a>"
                  "</figcaption></figure>\n",
                  page->figure_count, buffer_text(&file));
    buffer_release(&file);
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
