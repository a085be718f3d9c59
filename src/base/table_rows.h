// Splits delimited text into rows of cells, with RFC 4180 quotes.
#pragma once

#include "base/buffer.h"
#include "base/limits.h"

// Starts as {.at = text, .delimiter = ...}. A delimiter of ' ' stands for any run of blanks.
typedef struct {
    const char *at;
    char delimiter;
    bool reads_comments; // as rows, without their "# "
    int lines_passed;
    // The row last read:
    int line;
    size_t count;       // up to its last cell that is not blank, and at most one past the limit
    bool quote_is_open; // the text ended inside a quoted cell
    Buffer cells;
    size_t offsets[LIMIT_TABLE_COLUMNS + 1];
} TableRows;

// Moves to the next row that is neither blank nor a # comment. False at the end.
bool table_rows_next(TableRows *rows);
const char *table_rows_cell(const TableRows *rows, size_t index); // "" when blank or absent
// How many cells of the row begin as numbers do.
size_t table_rows_count_numerals(const TableRows *rows);
