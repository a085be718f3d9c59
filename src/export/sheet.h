// A table being written in any of the dialects, a cell at a time.
#pragma once

#include "base/csv.h"
#include "export/format.h"

enum { EXACT = -1 }; // as a count of decimals: as many as it takes

typedef struct {
    Dialect dialect;
    Buffer bytes;
    Csv csv;
    bool row_begun;
    long row_count; // with the header
} Sheet;

void sheet_begin(Sheet *sheet, Dialect dialect); // release its bytes at the end
void sheet_text(Sheet *sheet, const char *text); // NULL and "" are missing
// An ID or a label, which Excel must not turn into a number or a date: 007, 3-4, MAR1.
void sheet_name(Sheet *sheet, const char *text);
void sheet_number(Sheet *sheet, double number, int decimals); // NAN is missing
// Begins a row with the bytes that an earlier row of the sheet began with.
void sheet_repeat_cells(Sheet *sheet, const Buffer *cells);
void sheet_end_row(Sheet *sheet);
// Whether a spreadsheet would take the text for a formula.
bool sheet_would_calculate(const char *text);
