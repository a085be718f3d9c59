#include "report/html/html.h"

#include <ctype.h>
#include <string.h>

static void add_formatted(Html *html, const char *format, va_list values) PRINTF_LIKE(2, 0);

static void add_formatted(Html *html, const char *format, va_list values) {
    Buffer text = {0};
    buffer_vprintf(&text, format, values);
    buffer_add_markup(html->out, buffer_text(&text));
    buffer_release(&text);
}

void html_element(Html *html, const char *tag, const char *format, ...) {
    buffer_printf(html->out, "<%s>", tag);
    va_list values;
    va_start(values, format);
    add_formatted(html, format, values);
    va_end(values);
    buffer_printf(html->out, "</%.*s>", (int)strcspn(tag, " "), tag);
}

void html_section_begin(Html *html, const char *heading, const char *gist) {
    buffer_printf(html->out, "\n<section><details%s><summary>", gist ? "" : " open");
    html_element(html, "h2", "%s", heading);
    if (gist) html_element(html, "span", " %s", gist);
    buffer_add(html->out, "</summary>");
}

void html_section_end(Html *html) {
    buffer_add(html->out, "</details></section>\n");
}

void html_fold_begin(Html *html, const char *summary) {
    buffer_add(html->out, "<details>");
    html_element(html, "summary", "%s", summary);
}

void html_fold_end(Html *html) {
    buffer_add(html->out, "</details>");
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

void html_caption(Html *html, const char *format, ...) {
    // A link's address can hold the whole figure as a file, so the page needs no script.
    Buffer file = {0};
    add_to_address(&file, "<svg xmlns='http://www.w3.org/2000/svg'");
    add_to_address(&file, html->out->bytes + html->figure_start);
    buffer_printf(html->out, "</div><figcaption><b>Figure %d.</b> ", ++html->figure_count);
    va_list values;
    va_start(values, format);
    add_formatted(html, format, values);
    va_end(values);
    buffer_printf(html->out,
                  " <a download=\"figure-%d.svg\" href=\"data:image/svg+xml,%s\">Save as SVG</a>"
                  "</figcaption></figure>\n",
                  html->figure_count, buffer_text(&file));
    buffer_release(&file);
}

void html_table_begin(Html *html, const char *caption, const char *const *headings) {
    buffer_add(html->out, "\n<div class=scroll><table>");
    html_element(html, "caption", "%s", caption);
    buffer_add(html->out, "<thead><tr>");
    for (; *headings; headings++) html_element(html, "th scope=col", "%s", *headings);
    buffer_add(html->out, "<tbody>");
}

void html_table_band(Html *html, const char *classes, const char *text) {
    buffer_printf(html->out, "\n<tr class=\"band %s\">", classes);
    html_element(html, "th colspan=99", "%s", text);
}

static void add_noted(Html *html, const char *opening, const char *text, const char *note) {
    buffer_add(html->out, opening);
    buffer_add_markup(html->out, text);
    if (note) html_element(html, "small", " %s", note);
}

void html_row(Html *html, const char *label, const char *note) {
    add_noted(html, "\n<tr><th scope=row>", label, note);
}

void html_cell(Html *html, const char *text, const char *note) {
    add_noted(html, "<td>", text, note);
}

void html_table_end(Html *html) {
    buffer_add(html->out, "</table></div>\n");
}
