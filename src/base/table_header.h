// Finds where a table begins, and what separates its cells.
#pragma once

#include "base/table.h"

typedef enum { TABLE_NOT_FOUND, TABLE_WITH_HEADER, TABLE_WITHOUT_HEADER } TableStart;

// Leaves `rows` so that its next row is the header or, without one, the first row of numbers.
TableStart table_find_start(TableRows *rows, const char *text, const TableDef *def);
