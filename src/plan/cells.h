// The cells of a protocol's crossed factors, and after them their twins: the same conditions as
// catch trials, or under one of the task's variants, which are proved but have no trials.
#pragma once

#include "protocol/recipe.h"
#include "task/condition.h"

typedef struct {
    size_t source;       // the cell of the factors that it is, or is a twin of
    TaskVariant variant; // what a twin lays over that
    int track, repetitions;
    int group, block_kind; // its cell of the between-subject factors, and of the blocked ones
    int answer;            // the task's right one
    int road;              // which of the design's roads it starts on; -1 when start_m is set
} DesignCell;

typedef struct {
    const Protocol *protocol;
    size_t count, capacity;
    Arena arena;
    DesignCell *cells;
    int track_count;
} CellTable;

// Release it even after a failure.
bool cell_table_init(CellTable *table, const Protocol *protocol, Error *error);
// Call it once the cells have their repetitions.
void cell_table_add_twins(CellTable *table);
void cell_table_release(CellTable *table);

void cell_recipe(const CellTable *table, size_t cell, Recipe *recipe);
Condition cell_condition(const CellTable *table, size_t cell); // with start_m not yet placed
