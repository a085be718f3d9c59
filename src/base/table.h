// Tables, as spreadsheets and instruments save them.
#pragma once

#include <stdint.h>

#include "base/arena.h"
#include "base/file_set.h"
#include "base/table_rows.h"

enum { TABLE_ABSENT = -1 }; // as a column, whose cells are all blank

typedef struct {
    // How well a row would do as the header, or 0. If none would, the row above the first numbers
    // is taken, so that the caller can say what it found.
    int (*rate_header)(const TableRows *row);
    const char *needs;    // for messages, as in "a code and a luminance"
    bool may_give_units;  // in a row without numbers, under the header
    bool may_lack_header; // then every heading is ""
} TableDef;

typedef struct {
    const char *path;
    int header_line; // 0 for none
    size_t width, row_count;
    const char **headings, **units; // "" for none
    const int *lines;               // of each row

    const char *cells;
    const uint32_t *cell_starts, *row_starts;
    char delimiter;
    bool shows_points, shows_commas; // as decimal marks
} Table;

bool table_read(Arena *arena, const SourceFile *file, const TableDef *def, Table *table,
                Error *error);
const char *table_cell(const Table *table, size_t row, int column); // "" when blank
// Whether a cell says that there is no value: blank, NA, NaN, null and the like.
bool table_cell_is_missing(const char *cell);

// Learns the decimal mark from a column's numbers. Call it for each column before reading any.
void table_learn_decimal_mark(Table *table, int column);
// With `unit`, text may follow the number, and is pointed to. Errors name the line and the column.
bool table_number(const Table *table, size_t row, int column, double *number, const char **unit,
                  Error *error);
// As in a.csv:3: column "gap_m".
const char *table_place(Arena *arena, const Table *table, int line, int column);
// Puts the file, line and column in front of a message.
void table_blame(const Table *table, size_t row, int column, Error *error);
// Says that the columns in `needs` were not found, and lists the headings that were.
void table_refuse_headings(const Table *table, const char *needs, Error *error);
