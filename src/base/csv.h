// Writes RFC 4180 rows into a Buffer, such that a spreadsheet keeps text as text.
#pragma once

#include <stdbool.h>

#include "base/buffer.h"

// Starts as {.out = &buffer}, for commas and decimal points.
typedef struct {
    Buffer *out;
    bool semicolons; // and with them decimal commas, as spreadsheets expect in much of Europe
    bool row_begun;
} Csv;

void csv_text(Csv *csv, const char *text); // NULL is missing
void csv_number(Csv *csv, double number);  // NAN is missing
void csv_fixed(Csv *csv, double number, int decimals);
void csv_end_row(Csv *csv);
