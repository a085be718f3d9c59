// One measure across the rows of a breakdown, as a figure and as a table.
#pragma once

#include "report/plots/row_plot.h"

typedef struct {
    const Breakdown *breakdown;
    const Measure *measure;
    size_t panel_count;
    Panel panels[ROW_PLOT_PANEL_LIMIT];
    size_t row_count;
    size_t rows[GROUPING_ROW_LIMIT]; // of the grouping: those that have trials
    bool has_intervals, has_differences, has_tests;
} Comparison;

// Takes the sides from `first` to `last` that have trials. With none, panel_count is 0.
Comparison comparison_create(Arena *arena, const Breakdown *breakdown, const Measure *measure,
                             Side first, Side last);
const char **comparison_labels(Arena *arena, const Comparison *comparison);
// Whether any row has a value.
bool comparison_has_values(const Comparison *comparison);
// Whether its values are one subject's trials, rather than subjects' means.
bool comparison_is_over_trials(const Comparison *comparison);
// The rows as a legend, or none when there are too few or too many to colour.
Legend comparison_legend(Arena *arena, const Comparison *comparison);

// `title` begins the caption. These draw nothing when there is nothing to show.
void comparison_plot(Html *html, const Comparison *comparison, const char *title);
void comparison_plot_differences(Html *html, const Comparison *comparison, const char *title);
void comparison_table(Html *html, const Comparison *comparison, const char *title);
// Folded away under `title`.
void comparison_subject_table(Html *html, const Comparison *comparison, const char *title);

// "+0.41 to +0.62", or NULL where there is no interval.
const char *estimate_interval_text(Arena *arena, const Measure *measure, const Estimate *estimate);
const char *difference_interval_text(Arena *arena, const Measure *measure,
                                     const Difference *difference);
