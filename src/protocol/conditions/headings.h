// What each column of a table of conditions holds.
#pragma once

#include "base/table.h"

extern const TableDef CONDITIONS_TABLE;

typedef struct {
    enum { HOLDS_PARAMETER, HOLDS_LABELS, HOLDS_NOTES } kind;
    const char *name; // of the parameter or its alias, or the label's in the export
} ConditionHeading;

// Refuses a heading that looks meant to set something, and would not.
bool condition_heading_read(ConditionHeading *heading, Arena *arena, const Table *table, int column,
                            Error *error);
