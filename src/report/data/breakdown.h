// A cohort's completed trials, sorted by row, direction and subject.
#pragma once

#include "report/data/grouping.h"

typedef enum {
    SIDE_APPROACH,
    SIDE_WITHDRAW,
    SIDE_CATCH,
    SIDE_BOTH, // approach and withdrawal
    SIDE_ALL,  // for a task that takes no notice of direction
} Side;

typedef struct {
    size_t count;
    const Observation *const *trials;
} TrialSet;

typedef struct {
    const Cohort *cohort;
    const Grouping *grouping;
    double shortest_timeout_s; // the longest time that every row could show
    double limit_s; // times are restricted to this: the shortest timeout that any row ran into
    const Observation **trials;
    size_t *starts;
} Breakdown;

Breakdown *breakdown_create(Arena *arena, const Cohort *cohort, const Grouping *grouping);
TrialSet breakdown_trials(const Breakdown *breakdown, size_t row, Side side);
// It needs the arena only for a side that has several directions.
TrialSet breakdown_subject_trials(Arena *arena, const Breakdown *breakdown, size_t row, Side side,
                                  size_t subject);
// Whether the row's difference is within subjects, and so a paired one.
bool breakdown_is_paired(const Breakdown *breakdown, size_t row);
size_t trial_set_count_of(TrialSet set, Outcome outcome);

const char *side_name(Side side); // "Approach"; empty for SIDE_ALL
const char *side_key(Side side);  // in the tables: "approach"
const char *side_label(Arena *arena, Side side, const char *label); // "Approach: fog"
