#include "base/csv.h"

#include <math.h>
#include <string.h>

static void begin_cell(Csv *csv) {
    if (csv->row_begun) buffer_add_char(csv->out, csv->semicolons ? ';' : ',');
    csv->row_begun = true;
}

void csv_text(Csv *csv, const char *text) {
    begin_cell(csv);
    if (!text || !*text) return;
    // Either separator is quoted, since a spreadsheet may split at the other one.
    bool quoted = strpbrk(text, "\",;\t\r\n") != NULL;
    if (quoted) buffer_add_char(csv->out, '"');
    if (strchr("=+-@\t\r", *text)) buffer_add_char(csv->out, '\'');
    for (const char *quote; (quote = strchr(text, '"')); text = quote + 1) {
        buffer_add_bytes(csv->out, text, (size_t)(quote - text));
        buffer_add(csv->out, "\"\"");
    }
    buffer_add(csv->out, text);
    if (quoted) buffer_add_char(csv->out, '"');
}

static void localise_number(Csv *csv, size_t start) {
    if (!csv->semicolons || start == csv->out->length) return;
    char *point = strchr(csv->out->bytes + start, '.');
    if (point) *point = ',';
}

void csv_number(Csv *csv, double number) {
    begin_cell(csv);
    size_t start = csv->out->length;
    buffer_add_number(csv->out, number);
    localise_number(csv, start);
}

void csv_fixed(Csv *csv, double number, int decimals) {
    begin_cell(csv);
    if (isnan(number)) return;
    size_t start = csv->out->length;
    bool rounds_to_zero = number <= 0 && -number < 0.5 * pow(10, -decimals);
    buffer_printf(csv->out, "%.*f", decimals, rounds_to_zero ? 0 : number);
    localise_number(csv, start);
}

void csv_end_row(Csv *csv) {
    buffer_add(csv->out, "\r\n");
    csv->row_begun = false;
}
