// A comparison as figures and tables. Each draws nothing when there is nothing to show.
#pragma once

#include "report/data/curves.h"
#include "report/plots/row_plot.h"

// All of it: the means, the differences, their table and, folded away, the rest.
void comparison_show(Html *html, const Comparison *comparison, const char *title);
// The same, folded away under the measure's name.
void comparison_fold(Html *html, const Comparison *comparison);

// `title` begins the caption.
void comparison_plot(Html *html, const Comparison *comparison, const char *title);
void comparison_plot_differences(Html *html, const Comparison *comparison, const char *title);
void comparison_table(Html *html, const Comparison *comparison, const char *title);
void comparison_anova_table(Html *html, const Comparison *comparison);
void comparison_subject_table(Html *html, const Comparison *comparison);

const char **comparison_labels(Arena *arena, const Comparison *comparison);
// The rows as a legend, or none when there are too few or too many to colour.
Legend comparison_legend(Arena *arena, const Comparison *comparison);
void side_band(Html *html, Side side); // heads the side's rows of a table
const char *comparison_mean_text(Arena *arena, const Comparison *comparison, size_t panel,
                                 size_t row); // "2.41 s"
// "+0.41 to +0.62", or NULL where there is no interval.
const char *estimate_interval_text(Arena *arena, const Measure *measure, const Estimate *estimate);
const char *difference_interval_text(Arena *arena, const Measure *measure,
                                     const Difference *difference);
// The end of a difference's interval that is further from none: "0.62 s", "×1.2".
const char *difference_bound_text(Arena *arena, const Measure *measure,
                                  const Difference *difference);

// Psychometric functions. `answers` is what is counted: "right answers".
void curves_plot(Html *html, const Curves *curves, const char *answers);
void curves_pooled_table(Html *html, const Curves *curves);
void curves_subject_table(Html *html, const Curves *curves);
