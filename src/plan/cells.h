// The cells of a protocol's crossed factors.
#pragma once

#include "protocol/recipe.h"
#include "task/condition.h"

typedef struct {
    int track, repetitions;
    int group, block_kind; // its cell of the between-subject factors, and of the blocked ones
    int answer;            // the task's right one
    int road;              // which of the design's roads it starts on; -1 when start_m is set
} DesignCell;

typedef struct {
    const Protocol *protocol;
    size_t count;
    DesignCell *cells;
    int track_count;
} CellTable;

// Release it even after a failure.
bool cell_table_init(CellTable *table, const Protocol *protocol, Error *error);
void cell_table_release(CellTable *table);

void cell_recipe(const CellTable *table, size_t cell, Recipe *recipe);
Condition cell_condition(const CellTable *table, size_t cell); // with start_m not yet placed
