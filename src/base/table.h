// Tables of numbers, as spreadsheets and instruments save them.
#pragma once

#include "base/arena.h"
#include "base/file_set.h"

typedef struct {
    const char *const *names; // NULL-ended; "x_m" also matches a heading of "X (m)"
    bool optional;
} TableColumn;

typedef struct {
    size_t row_count;
    const int *lines;             // each row's line in the file
    const double *const *columns; // in the order asked for; NULL for an absent optional one
} Table;

bool table_read(Arena *arena, const SourceFile *file, const TableColumn *columns,
                size_t column_count, Table *table, Error *error);
