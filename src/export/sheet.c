#include "export/sheet.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"

static bool is_for_excel(const Sheet *sheet) {
    return sheet->dialect == DIALECT_EXCEL || sheet->dialect == DIALECT_EXCEL_SEMICOLON;
}

void sheet_begin(Sheet *sheet, Dialect dialect) {
    *sheet = (Sheet){.dialect = dialect};
    sheet->csv = (Csv){.out = &sheet->bytes, .semicolons = dialect == DIALECT_EXCEL_SEMICOLON};
    if (is_for_excel(sheet)) buffer_add(&sheet->bytes, "\uFEFF");
}

bool sheet_would_calculate(const char *text) {
    return *text && strchr("=+-@\t\r", *text);
}

static void begin_tsv_cell(Sheet *sheet) {
    if (sheet->row_begun) buffer_add_char(&sheet->bytes, '\t');
    sheet->row_begun = true;
}

// Readers of BIDS split at every tab and line end, quoted or not.
static void tsv_text(Sheet *sheet, const char *text) {
    Buffer *out = &sheet->bytes;
    begin_tsv_cell(sheet);
    if (!text || !*text) text = "n/a";
    bool quoted = strchr(text, '"');
    if (quoted) buffer_add_char(out, '"');
    if (sheet_would_calculate(text)) buffer_add_char(out, '\'');
    for (;; text++) {
        size_t length = strcspn(text, "\"\t\r\n");
        buffer_add_bytes(out, text, length);
        if (!*(text += length)) break;
        buffer_add(out, *text == '"' ? "\"\"" : " ");
    }
    if (quoted) buffer_add_char(out, '"');
}

void sheet_text(Sheet *sheet, const char *text) {
    if (sheet->dialect == DIALECT_TSV) {
        tsv_text(sheet, text);
    } else {
        csv_text(&sheet->csv, text);
    }
}

static bool is_part_of_a_number_or_date(const char *word, size_t length) {
    static const char *const words[] = {"january",   "february", "march",    "april",
                                        "may",       "june",     "july",     "august",
                                        "september", "october",  "november", "december"};
    if (length == 1) return tolower((unsigned char)*word) == 'e';
    if (length == 2) return !strncasecmp(word, "am", 2) || !strncasecmp(word, "pm", 2);
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (strncasecmp(word, words[i], length) == 0) return true;
    }
    return false;
}

static bool excel_would_change(const char *text) {
    enum { EXACT_DIGITS = 11 }; // longer whole numbers are shown as 1.2E+11
    size_t digits = strspn(text, "0123456789");
    if (!text[digits]) return digits > EXACT_DIGITS || (digits > 1 && *text == '0');
    if (!strpbrk(text, "0123456789") ||
        (isalpha((unsigned char)*text) && !isalpha((unsigned char)text[1]))) {
        return false;
    }
    while (*text) {
        size_t letters = 0;
        while (isalpha((unsigned char)text[letters])) letters++;
        if (letters ? !is_part_of_a_number_or_date(text, letters)
                    : !strchr("0123456789 .,:/-+%$()", *text)) {
            return false;
        }
        text += letters ? letters : 1;
    }
    return true;
}

void sheet_name(Sheet *sheet, const char *text) {
    if (!text || !is_for_excel(sheet) || !excel_would_change(text)) {
        sheet_text(sheet, text);
        return;
    }
    Buffer guarded = {0};
    buffer_printf(&guarded, "'%s", text);
    sheet_text(sheet, buffer_text(&guarded));
    buffer_release(&guarded);
}

void sheet_number(Sheet *sheet, double number, int decimals) {
    if (!isfinite(number)) {
        sheet_text(sheet, NULL);
        return;
    }
    if (sheet->dialect == DIALECT_TSV) {
        begin_tsv_cell(sheet);
        sheet->csv.row_begun = false; // so that it adds the digits alone
    }
    if (decimals == EXACT) {
        csv_number(&sheet->csv, number);
    } else {
        csv_fixed(&sheet->csv, number, decimals);
    }
}

void sheet_repeat_cells(Sheet *sheet, const Buffer *cells) {
    buffer_add_bytes(&sheet->bytes, cells->bytes, cells->length);
    sheet->row_begun = sheet->csv.row_begun = true;
}

void sheet_end_row(Sheet *sheet) {
    if (sheet->dialect == DIALECT_TSV) {
        buffer_add_char(&sheet->bytes, '\n');
    } else {
        csv_end_row(&sheet->csv);
    }
    sheet->row_begun = false;
    sheet->row_count++;
}
