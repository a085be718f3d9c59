// A table of conditions, with every cell read and checked.
#pragma once

#include "base/json.h"
#include "protocol/conditions/crossing.h"

typedef struct {
    const char *name;
    bool is_parameter;
    const Json *heading; // as a place for messages
    const Json **cells;  // of a parameter, as members with its name; NULL where it is left alone
    const char **texts;  // one spelling for each value
    Partition values;
} ConditionColumn;

typedef struct {
    size_t row_count, column_count;
    ConditionColumn *columns;
} ConditionTable;

// `folder` leads from the protocol to the table, and so to the files that its cells name.
bool condition_table_read(ConditionTable *conditions, Arena *arena, const SourceFile *file,
                          const char *folder, Error *error);
