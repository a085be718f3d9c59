#include "report/sections/comparison_view.h"

#include "base/maths.h"
#include "report/prose/wording.h"

const char **comparison_labels(Arena *arena, const Comparison *comparison) {
    const char **labels = ARENA_NEW(arena, const char *, comparison->row_count);
    for (size_t i = 0; i < comparison->row_count; i++)
        labels[i] = comparison->breakdown->grouping->rows[comparison->rows[i]].label;
    return labels;
}

Legend comparison_legend(Arena *arena, const Comparison *comparison) {
    if (comparison->row_count < 2 || comparison->row_count > CONDITION_TONE_COUNT)
        return (Legend){0};
    return (Legend){comparison->row_count, comparison_labels(arena, comparison)};
}

static bool has_within_intervals(const Comparison *c) {
    for (size_t p = 0; p < c->panel_count; p++)
        for (size_t i = 0; i < c->row_count; i++)
            if (!isnan(c->panels[p].within_half_widths[c->rows[i]])) return true;
    return false;
}

static const char *marks_legend(const Comparison *c) {
    if (c->is_over_trials && c->measure->is_percent)
        return "Whiskers are Wilson 95% intervals over this one subject's trials.";
    if (c->is_over_trials)
        return c->has_intervals
                   ? "Small dots are trials and large ones their means. Whiskers are 95% "
                     "intervals for this one subject."
                   : "Small dots are trials and large ones their means.";
    if (c->breakdown->cohort->subject_count == 1) return "One subject gives no interval.";
    if (has_within_intervals(c))
        return "Small dots are subjects and large ones their means. Whiskers are within-subject "
               "(Cousineau–Morey) intervals, for comparing conditions that the same subjects saw. "
               "The table has the ordinary 95% intervals of the means.";
    if (!c->has_intervals) return "Small dots are subjects and large ones their means.";
    return "Small dots are subjects and large ones their means. Whiskers are ordinary 95% "
           "intervals over subjects.";
}

static RowPlot plot_of(Html *html, const Comparison *c, const char *title) {
    RowPlot plot = {.description = title,
                    .axis_title = measure_title(html->arena, c->measure),
                    .panel_count = c->panel_count,
                    .labels = comparison_labels(html->arena, c),
                    .logarithmic = c->measure->logarithmic};
    for (size_t p = 0; p < c->panel_count; p++) {
        plot.sides[p] = c->panels[p].side;
        plot.marks[p] = ARENA_NEW(html->arena, Mark, c->row_count);
    }
    return plot;
}

void comparison_plot(Html *html, const Comparison *c, const char *title) {
    if (!c->has_values) return;
    RowPlot plot = plot_of(html, c, title);
    plot.row_count = c->row_count;
    plot.is_percent = c->measure->is_percent;
    plot.has_bars = c->measure->has_bars;
    const GroupingRow *rows = c->breakdown->grouping->rows;
    bool within = has_within_intervals(c);
    bool may_join = c->breakdown->cohort->subject_count > 1 && !plot.has_bars;
    for (size_t p = 0; p < c->panel_count; p++) {
        for (size_t i = 0; i < c->row_count; i++) {
            const Estimate *estimate = &c->panels[p].estimates[c->rows[i]];
            Mark *mark = &plot.marks[p][i];
            size_t reference = rows[c->rows[i]].reference;
            double half = c->panels[p].within_half_widths[c->rows[i]];
            *mark = (Mark){
                .mean = estimate->mean,
                .low = within ? clamp(estimate->mean - half, c->measure->low, INFINITY)
                              : estimate->low,
                .high = within ? clamp(estimate->mean + half, -INFINITY, c->measure->high)
                               : estimate->high,
                .text = measure_text(html->arena, c->measure, estimate->mean),
                .dots = c->panels[p].series[c->rows[i]],
                .joins_dots = may_join && i > 0 && rows[c->rows[i - 1]].reference == reference,
                .reference = c->has_differences ? c->panels[p].estimates[reference].mean : NAN};
            if (c->is_over_trials && c->measure->is_percent) mark->dots.count = 0;
        }
    }
    row_plot_draw(html, &plot);
    html_caption(html, "%s. %s%s", title, marks_legend(c), row_plot_thinning_note(&plot));
}

static Series subject_differences(Arena *arena, const Comparison *c, const ComparisonPanel *panel,
                                  size_t row) {
    if (!breakdown_is_paired(c->breakdown, row)) return (Series){0};
    Series a = panel->series[row];
    Series b = panel->series[c->breakdown->grouping->rows[row].reference];
    Series differences = {a.count, ARENA_NEW(arena, double, a.count)};
    for (size_t i = 0; i < a.count; i++) differences.values[i] = a.values[i] - b.values[i];
    return differences;
}

void comparison_plot_differences(Html *html, const Comparison *c, const char *title) {
    if (!c->has_differences) return;
    RowPlot plot = plot_of(html, c, title);
    plot.marks_zero = true;
    plot.axis_title = c->measure->logarithmic
                          ? "ratio to the reference"
                          : arena_printf(html->arena, "difference in %s", plot.axis_title);
    bool any_paired = false;
    for (size_t i = 0; i < c->row_count; i++) {
        size_t row = c->rows[i];
        if (c->breakdown->grouping->rows[row].reference == row) continue;
        any_paired |= breakdown_is_paired(c->breakdown, row);
        plot.labels[plot.row_count] = plot.labels[i];
        for (size_t p = 0; p < c->panel_count; p++) {
            const Difference *d = &c->panels[p].differences[row];
            plot.marks[p][plot.row_count] =
                (Mark){.mean = d->mean,
                       .low = d->low,
                       .high = d->high,
                       .text = measure_difference_text(html->arena, c->measure, d->mean),
                       .dots = subject_differences(html->arena, c, &c->panels[p], row)};
        }
        plot.row_count++;
    }
    row_plot_draw(html, &plot);
    html_caption(html, "%s.%s%s%s", title,
                 any_paired ? " Small dots are each subject's own difference." : "",
                 c->has_tests ? " Whiskers are 95% intervals of the difference." : "",
                 row_plot_thinning_note(&plot));
}
