#include "protocol/conditions/crossing.h"

#include <assert.h>
#include <string.h>

#include "base/memory.h"

Partition partition_of_texts(Arena *arena, const char *const *texts, size_t count) {
    size_t *kinds = ARENA_NEW(arena, size_t, count), kind_count = 0;
    for (size_t row = 0; row < count; row++) {
        size_t first = 0;
        while (strcmp(texts[first], texts[row]) != 0) first++;
        kinds[row] = first == row ? kind_count++ : kinds[first];
    }
    return (Partition){count, kind_count, kinds};
}

// Each row is compared only with the earlier rows that began a new kind within its kind of `a`.
static Partition partition_of_both(Arena *arena, Partition a, Partition b) {
    size_t *kinds = ARENA_NEW(arena, size_t, a.row_count), kind_count = 0;
    size_t *latest = NEW(size_t, a.kind_count), *before = NEW(size_t, a.row_count); // rows, from 1
    for (size_t row = 0; row < a.row_count; row++) {
        size_t twin = latest[a.kinds[row]];
        while (twin && b.kinds[twin - 1] != b.kinds[row]) twin = before[twin - 1];
        kinds[row] = twin ? kinds[twin - 1] : kind_count++;
        if (twin) continue;
        before[row] = latest[a.kinds[row]];
        latest[a.kinds[row]] = row + 1;
    }
    free(latest);
    free(before);
    return (Partition){a.row_count, kind_count, kinds};
}

Partition partition_of_all(Arena *arena, const Partition *partitions, size_t count) {
    assert(count > 0);
    Partition all = partitions[0];
    for (size_t i = 1; i < count; i++) all = partition_of_both(arena, all, partitions[i]);
    return all;
}

bool partitions_match(Partition a, Partition b) {
    return memcmp(a.kinds, b.kinds, a.row_count * sizeof *a.kinds) == 0;
}

static bool are_crossed(Partition a, Partition b) {
    Arena scratch = {0};
    bool crossed = partition_of_both(&scratch, a, b).kind_count == a.kind_count * b.kind_count;
    arena_release(&scratch);
    return crossed;
}

// A group is known by its first column.
typedef struct {
    const Partition *columns;
    size_t count, *leaders;
} Groups;

static void join(Groups groups, size_t a, size_t b) {
    size_t first = groups.leaders[a], second = groups.leaders[b];
    for (size_t i = 0; i < groups.count; i++)
        if (groups.leaders[i] == first || groups.leaders[i] == second)
            groups.leaders[i] = first < second ? first : second;
}

// Of the columns in a group, or of all the others.
static Partition partition_of_group(Arena *arena, Groups groups, size_t leader, bool inside) {
    size_t row_count = groups.columns->row_count;
    Partition all = {row_count, 1, ARENA_NEW(arena, size_t, row_count)};
    for (size_t i = 0; i < groups.count; i++)
        if ((groups.leaders[i] == leader) == inside)
            all = partition_of_both(arena, all, groups.columns[i]);
    return all;
}

static bool crosses_the_rest(Groups groups, size_t leader) {
    Arena scratch = {0};
    bool crossed = are_crossed(partition_of_group(&scratch, groups, leader, true),
                               partition_of_group(&scratch, groups, leader, false));
    arena_release(&scratch);
    return crossed;
}

// As in a Latin square, columns can cross in pairs and yet not all together.
static void join_uncrossed_groups(Groups groups) {
    size_t first = groups.count;
    for (size_t i = 0; i < groups.count; i++) {
        if (groups.leaders[i] != i || crosses_the_rest(groups, i)) continue;
        if (first == groups.count) first = i;
        join(groups, first, i);
    }
}

Crossing crossing_find(Arena *arena, const Partition *columns, size_t count) {
    Groups groups = {columns, count, ARENA_NEW(arena, size_t, count)};
    for (size_t i = 0; i < count; i++) groups.leaders[i] = i;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++)
            if (groups.leaders[i] != groups.leaders[j] && !are_crossed(columns[i], columns[j]))
                join(groups, i, j);
    join_uncrossed_groups(groups);

    Crossing crossing = {0, ARENA_NEW(arena, Partition, count), ARENA_NEW(arena, size_t, count)};
    for (size_t i = 0; i < count; i++) {
        size_t leader = groups.leaders[i];
        crossing.group_of_column[i] =
            leader == i ? crossing.count : crossing.group_of_column[leader];
        if (leader == i)
            crossing.levels[crossing.count++] = partition_of_group(arena, groups, i, true);
    }
    return crossing;
}
