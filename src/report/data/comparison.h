// One measure across the rows of a breakdown: its means, and each row's difference from its
// reference.
#pragma once

#include "report/data/measure.h"
#include "stats/means.h"

enum { COMPARISON_PANEL_LIMIT = 2 };

// Each subject's mean, or with a single subject each trial. Missing values are NAN.
typedef struct {
    size_t count;
    double *values;
} Series;

// The measure on one side. Each array has an item for every row.
typedef struct {
    Side side;
    Series *series;
    Estimate *estimates;        // with ordinary intervals
    double *within_half_widths; // of Cousineau-Morey intervals; NAN where there are none
    Difference *differences;    // from the row's reference; a NAN mean where none
    bool *is_finding;           // the headline shows it as one
} ComparisonPanel;

typedef struct {
    const Breakdown *breakdown;
    const Measure *measure;
    Side first, last;
    size_t panel_count;
    ComparisonPanel panels[COMPARISON_PANEL_LIMIT];
    size_t row_count;
    size_t rows[GROUPING_ROW_LIMIT]; // of the grouping: those that have trials
    bool has_values, has_intervals, has_differences, has_tests;
    bool is_over_trials; // its values are one subject's trials, rather than subjects' means
} Comparison;

// Takes the sides from `first` to `last` that have trials. With none, panel_count is 0. Each side
// is one family for Holm's adjustment.
Comparison *comparison_create(Arena *arena, const Breakdown *breakdown, const Measure *measure,
                              Side first, Side last);
// The same measure and sides, with the trials sorted in another way.
Comparison *comparison_over(Arena *arena, const Comparison *comparison, const Breakdown *breakdown);
// Makes one family of all their differences.
void comparisons_adjust_together(const Comparison *const *comparisons, size_t count);
double comparison_subject_value(const Comparison *comparison, size_t panel, size_t row,
                                size_t subject);
// The value of each of the trials, for a measure that varies over them.
void measure_trial_values(const SubjectTrials *own, double *values);
