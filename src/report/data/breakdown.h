// A cohort's completed trials, sorted by row and direction, and what they measure.
#pragma once

#include "report/data/grouping.h"
#include "report/data/measure.h"
#include "stats/means.h"

typedef enum { SIDE_APPROACH, SIDE_WITHDRAW, SIDE_CATCH, SIDE_BOTH } Side;

typedef struct {
    size_t count;
    const ScoredTrial *entries;
} TrialSet;

typedef struct {
    const Cohort *cohort;
    const Grouping *grouping;
    double limit_s; // means are restricted to this: the longest time that every row could show
    ScoredTrial *entries;
    size_t *starts;
} Breakdown;

// Each subject's mean, or with a single subject each trial. Missing values are NAN.
typedef struct {
    size_t count;
    double *values;
} Series;

// One measure on one side. Each array has an item for every row.
typedef struct {
    const Breakdown *breakdown;
    const Measure *measure;
    Side side;
    Series *series;
    Estimate *estimates;
    Difference *differences; // from the row's reference, with Holm's p; a NAN mean where none
} Panel;

Breakdown *breakdown_create(Arena *arena, const Cohort *cohort, const Grouping *grouping);
TrialSet breakdown_trials(const Breakdown *breakdown, size_t row, Side side);
size_t trial_set_count_of(TrialSet trials, Outcome outcome);
// Whether a tenth or more of its trials timed out.
bool trial_set_is_much_censored(TrialSet trials);
Panel breakdown_panel(Arena *arena, const Breakdown *breakdown, const Measure *measure, Side side);
// Whether the row's difference is within subjects, and so a paired one.
bool breakdown_is_paired(const Breakdown *breakdown, size_t row);
const char *side_name(Side side); // "Approach"
