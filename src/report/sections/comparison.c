#include "report/sections/comparison.h"

#include "report/prose/wording.h"

Comparison comparison_create(Arena *arena, const Breakdown *breakdown, const Measure *measure,
                             Side first, Side last) {
    Comparison c = {.breakdown = breakdown, .measure = measure};
    bool has_trials[GROUPING_ROW_LIMIT] = {0};
    for (Side side = first; side <= last; side++) {
        size_t trials = 0;
        for (size_t row = 0; row < breakdown->grouping->count; row++) {
            size_t count = breakdown_trials(breakdown, row, side).count;
            has_trials[row] |= count > 0;
            trials += count;
        }
        if (trials > 0)
            c.panels[c.panel_count++] = breakdown_panel(arena, breakdown, measure, side);
    }
    for (size_t row = 0; row < breakdown->grouping->count; row++) {
        if (has_trials[row]) c.rows[c.row_count++] = row;
        for (size_t p = 0; p < c.panel_count; p++) {
            c.has_intervals |= !isnan(c.panels[p].estimates[row].low);
            c.has_differences |= !isnan(c.panels[p].differences[row].mean);
            c.has_tests |= !isnan(c.panels[p].differences[row].p);
        }
    }
    return c;
}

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

bool comparison_has_values(const Comparison *comparison) {
    for (size_t p = 0; p < comparison->panel_count; p++)
        for (size_t i = 0; i < comparison->row_count; i++)
            if (comparison->panels[p].estimates[comparison->rows[i]].n > 0) return true;
    return false;
}

bool comparison_is_over_trials(const Comparison *c) {
    return c->breakdown->cohort->subject_count == 1 && !c->measure->is_per_track;
}

// Whether any two of the rows shown were seen by the same subjects.
static bool is_within_subjects(const Comparison *c) {
    const GroupingRow *rows = c->breakdown->grouping->rows;
    for (size_t i = 0; i < c->row_count; i++)
        for (size_t j = 0; j < i; j++)
            if (rows[c->rows[i]].group == rows[c->rows[j]].group) return true;
    return false;
}

static bool has_groups(const Comparison *c) {
    const GroupingRow *rows = c->breakdown->grouping->rows;
    for (size_t i = 1; i < c->row_count; i++)
        if (rows[c->rows[i]].group != rows[c->rows[0]].group) return true;
    return false;
}

static const char *marks_legend(const Comparison *c) {
    size_t subjects = c->breakdown->cohort->subject_count;
    if (comparison_is_over_trials(c) && c->measure->is_percent)
        return "Whiskers are Wilson 95% intervals over this one subject's trials.";
    if (comparison_is_over_trials(c))
        return c->has_intervals
                   ? "Small dots are trials and large ones their means. Whiskers are 95% "
                     "intervals for this one subject."
                   : "Small dots are trials and large ones their means.";
    if (subjects == 1) return "One subject gives no interval.";
    if (!c->has_intervals) return "Small dots are subjects and large ones their means.";
    if (is_within_subjects(c) && has_groups(c))
        return "Small dots are subjects and large ones their means. Whiskers are within-subject "
               "95% "
               "intervals, so they cannot compare one group of subjects with another.";
    if (is_within_subjects(c))
        return "Small dots are subjects and large ones their means. Whiskers are within-subject "
               "95% "
               "intervals.";
    return "Small dots are subjects and large ones their means. Whiskers are ordinary 95% "
           "intervals "
           "over subjects.";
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
    if (!comparison_has_values(c)) return;
    RowPlot plot = plot_of(html, c, title);
    plot.row_count = c->row_count;
    plot.is_percent = c->measure->is_percent;
    plot.has_bars = c->measure->has_bars;
    const GroupingRow *rows = c->breakdown->grouping->rows;
    bool may_join = c->breakdown->cohort->subject_count > 1 && !plot.has_bars;
    for (size_t p = 0; p < c->panel_count; p++) {
        for (size_t i = 0; i < c->row_count; i++) {
            const Estimate *estimate = &c->panels[p].estimates[c->rows[i]];
            Mark *mark = &plot.marks[p][i];
            size_t reference = rows[c->rows[i]].reference;
            *mark = (Mark){
                .mean = estimate->mean,
                .low = estimate->low,
                .high = estimate->high,
                .text = measure_text(html->arena, c->measure, estimate->mean),
                .dots = c->panels[p].series[c->rows[i]],
                .joins_dots = may_join && i > 0 && rows[c->rows[i - 1]].reference == reference,
                .reference = c->has_differences ? c->panels[p].estimates[reference].mean : NAN};
            if (comparison_is_over_trials(c) && c->measure->is_percent) mark->dots.count = 0;
        }
    }
    row_plot_draw(html, &plot);
    html_caption(html, "%s. %s%s", title, marks_legend(c), row_plot_thinning_note(&plot));
}

static Series subject_differences(Arena *arena, const Panel *panel, size_t row) {
    if (!breakdown_is_paired(panel->breakdown, row)) return (Series){0};
    Series a = panel->series[row];
    Series b = panel->series[panel->breakdown->grouping->rows[row].reference];
    Series differences = {a.count, ARENA_NEW(arena, double, a.count)};
    for (size_t i = 0; i < a.count; i++) differences.values[i] = a.values[i] - b.values[i];
    return differences;
}

void comparison_plot_differences(Html *html, const Comparison *c, const char *title) {
    if (!c->has_differences) return;
    RowPlot plot = plot_of(html, c, title);
    plot.marks_zero = true;
    plot.axis_title = arena_printf(html->arena, "extra %s", plot.axis_title);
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
                       .dots = subject_differences(html->arena, &c->panels[p], row)};
        }
        plot.row_count++;
    }
    row_plot_draw(html, &plot);
    html_caption(html, "%s.%s%s%s", title,
                 any_paired ? " Small dots are each subject's own difference." : "",
                 c->has_tests ? " Whiskers are 95% intervals of the difference." : "",
                 row_plot_thinning_note(&plot));
}
