#include "report/data/breakdown.h"

#include <math.h>

#include "base/memory.h"

enum { DIRECTIONS = SIDE_CATCH + 1 };

static const struct {
    const char *name, *key;
    Side first, last;
} SIDES[] = {
    [SIDE_APPROACH] = {"Approach", "approach", SIDE_APPROACH, SIDE_APPROACH},
    [SIDE_WITHDRAW] = {"Withdrawal", "withdraw", SIDE_WITHDRAW, SIDE_WITHDRAW},
    [SIDE_CATCH] = {"Catch trials", "none", SIDE_CATCH, SIDE_CATCH},
    [SIDE_BOTH] = {"Both directions", "both", SIDE_APPROACH, SIDE_WITHDRAW},
    [SIDE_ALL] = {"", "all", SIDE_APPROACH, SIDE_CATCH},
};

const char *side_name(Side side) {
    return SIDES[side].name;
}

const char *side_key(Side side) {
    return SIDES[side].key;
}

const char *side_label(Arena *arena, Side side, const char *label) {
    return side < SIDE_BOTH ? arena_printf(arena, "%s: %s", side_name(side), label) : label;
}

static size_t slot_of(const Grouping *grouping, const Observation *observation) {
    Side side = observation->direction == DIRECTION_APPROACH   ? SIDE_APPROACH
                : observation->direction == DIRECTION_WITHDRAW ? SIDE_WITHDRAW
                                                               : SIDE_CATCH;
    return grouping_row_of(grouping, observation) * DIRECTIONS + side;
}

// A counting sort, which keeps the subjects in order within a slot.
static void sort_trials(Breakdown *breakdown, size_t slot_count) {
    const Observation *first = breakdown->cohort->observations;
    const Observation *end = first + breakdown->cohort->count;
    size_t *filled = NEW(size_t, slot_count);
    for (const Observation *trial = first; trial < end; trial++)
        if (outcome_completes(trial->attempt.outcome))
            breakdown->starts[slot_of(breakdown->grouping, trial) + 1]++;
    for (size_t slot = 0; slot < slot_count; slot++)
        breakdown->starts[slot + 1] += breakdown->starts[slot];
    for (const Observation *trial = first; trial < end; trial++) {
        if (!outcome_completes(trial->attempt.outcome)) continue;
        size_t slot = slot_of(breakdown->grouping, trial);
        breakdown->trials[breakdown->starts[slot] + filled[slot]++] = trial;
    }
    free(filled);
}

// A row in which nobody timed out is known in full, so its timeout need cut no other row short.
static void find_limits(Breakdown *breakdown) {
    double shortest_s = NAN, reached_s = NAN, longest_s = NAN;
    for (size_t row = 0; row < breakdown->grouping->count; row++) {
        TrialSet set = breakdown_trials(breakdown, row, SIDE_BOTH);
        double own_s = NAN;
        for (size_t i = 0; i < set.count; i++) own_s = fmax(own_s, set.trials[i]->timeout_s);
        shortest_s = fmin(shortest_s, own_s);
        longest_s = fmax(longest_s, own_s);
        if (trial_set_count_of(set, OUTCOME_TIMEOUT) > 0) reached_s = fmin(reached_s, own_s);
    }
    breakdown->shortest_timeout_s = shortest_s;
    breakdown->limit_s = fmin(reached_s, longest_s);
}

Breakdown *breakdown_create(Arena *arena, const Cohort *cohort, const Grouping *grouping) {
    size_t slot_count = grouping->count * DIRECTIONS;
    Breakdown *breakdown = ARENA_NEW(arena, Breakdown, 1);
    *breakdown =
        (Breakdown){.cohort = cohort,
                    .grouping = grouping,
                    .trials = ARENA_NEW(arena, const Observation *, cohort->tally.completed),
                    .starts = ARENA_NEW(arena, size_t, slot_count + 1)};
    sort_trials(breakdown, slot_count);
    find_limits(breakdown);
    return breakdown;
}

TrialSet breakdown_trials(const Breakdown *breakdown, size_t row, Side side) {
    const size_t *starts = breakdown->starts + row * DIRECTIONS;
    size_t first = starts[SIDES[side].first];
    return (TrialSet){starts[SIDES[side].last + 1] - first, breakdown->trials + first};
}

static size_t count_before(TrialSet set, size_t subject) {
    size_t low = 0, high = set.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (set.trials[middle]->subject < subject)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

TrialSet breakdown_subject_trials(Arena *arena, const Breakdown *breakdown, size_t row, Side side,
                                  size_t subject) {
    TrialSet own = {0};
    for (Side part = SIDES[side].first; part <= SIDES[side].last; part++) {
        TrialSet all = breakdown_trials(breakdown, row, part);
        size_t first = count_before(all, subject), count = count_before(all, subject + 1) - first;
        if (own.count == 0) {
            own = (TrialSet){count, all.trials + first};
        } else if (count > 0) {
            const Observation **joined = ARENA_NEW(arena, const Observation *, own.count + count);
            for (size_t i = 0; i < own.count + count; i++)
                joined[i] = i < own.count ? own.trials[i] : all.trials[first + i - own.count];
            own = (TrialSet){own.count + count, joined};
        }
    }
    return own;
}

size_t trial_set_count_of(TrialSet set, Outcome outcome) {
    size_t count = 0;
    for (size_t i = 0; i < set.count; i++) count += set.trials[i]->attempt.outcome == outcome;
    return count;
}

bool breakdown_is_paired(const Breakdown *breakdown, size_t row) {
    const GroupingRow *rows = breakdown->grouping->rows;
    return breakdown->cohort->subject_count > 1 &&
           rows[row].group == rows[rows[row].reference].group;
}
