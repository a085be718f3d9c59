// Finds the factors in a table whose rows were written out by crossing them.
#pragma once

#include "base/arena.h"

// Sorts rows into kinds, which are numbered as they first appear.
typedef struct {
    size_t row_count, kind_count;
    const size_t *kinds; // of each row
} Partition;

Partition partition_of_texts(Arena *arena, const char *const *texts, size_t count);
// Rows are of one kind if they are in all the partitions, of which there is at least one.
Partition partition_of_all(Arena *arena, const Partition *partitions, size_t count);
bool partitions_match(Partition a, Partition b);

typedef struct {
    size_t count;
    Partition *levels;       // of each group
    size_t *group_of_column; // groups are numbered as they first appear
} Crossing;

// Puts the columns into groups, such that the rows hold each combination of the groups' levels
// once. Every column must vary, and no two rows may be alike.
Crossing crossing_find(Arena *arena, const Partition *columns, size_t count);
