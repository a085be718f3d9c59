#include "analysis/comparison.h"

#include "analysis/wording.h"

Comparison comparison_create(Arena *arena, const Breakdown *breakdown, const Measure *measure,
                             Side first, Side last) {
    Comparison c = {.breakdown = breakdown, .measure = measure};
    bool has_trials[GROUPING_ROW_LIMIT] = {0};
    for (Side side = first; side <= last; side++) {
        size_t trials = 0;
        for (size_t row = 0; row < breakdown->grouping->count; row++) {
            size_t count = breakdown_cell(breakdown, row, side).count;
            has_trials[row] |= count > 0;
            trials += count;
        }
        if (trials > 0)
            c.panels[c.panel_count++] = breakdown_panel(arena, breakdown, measure, side);
    }
    for (size_t row = 0; row < breakdown->grouping->count; row++) {
        if (has_trials[row]) c.rows[c.row_count++] = row;
        for (size_t p = 0; p < c.panel_count; p++)
            c.has_differences |= !isnan(c.panels[p].differences[row].mean);
    }
    return c;
}

const char **comparison_labels(Arena *arena, const Comparison *comparison) {
    const char **labels = ARENA_NEW(arena, const char *, comparison->row_count);
    for (size_t i = 0; i < comparison->row_count; i++)
        labels[i] = comparison->breakdown->grouping->rows[comparison->rows[i]].label;
    return labels;
}

bool comparison_has_values(const Comparison *comparison) {
    for (size_t p = 0; p < comparison->panel_count; p++)
        for (size_t i = 0; i < comparison->row_count; i++)
            if (comparison->panels[p].estimates[comparison->rows[i]].n > 0) return true;
    return false;
}

static bool is_over_trials(const Comparison *c) {
    return c->breakdown->cohort->subject_count == 1 && !c->measure->is_per_track;
}

// Whether any two of the rows shown were seen by the same subjects.
static bool is_within_subjects(const Comparison *c) {
    const Row *rows = c->breakdown->grouping->rows;
    for (size_t i = 0; i < c->row_count; i++)
        for (size_t j = 0; j < i; j++)
            if (rows[c->rows[i]].group == rows[c->rows[j]].group) return true;
    return false;
}

static const char *marks_legend(const Comparison *c) {
    size_t subjects = c->breakdown->cohort->subject_count;
    if (is_over_trials(c) && c->measure->is_percent)
        return "Bars are Wilson 95% intervals over this one subject's trials.";
    if (is_over_trials(c))
        return "Small dots are trials and large ones their means. Bars, drawn from three trials "
               "up, are 95% intervals for this one subject.";
    if (subjects == 1) return "One subject gives no interval.";
    if (is_within_subjects(c))
        return "Small dots are subjects and large ones their means. Bars are within-subject 95% "
               "intervals.";
    return "Small dots are subjects and large ones their means. Bars are ordinary 95% intervals "
           "over subjects.";
}

static RowPlot plot_of(Page *page, const Comparison *c, const char *title) {
    RowPlot plot = {.description = title,
                    .axis_title = measure_title(page->arena, c->measure),
                    .panel_count = c->panel_count,
                    .labels = comparison_labels(page->arena, c),
                    .logarithmic = c->measure->logarithmic};
    for (size_t p = 0; p < c->panel_count; p++) {
        plot.sides[p] = c->panels[p].side;
        plot.marks[p] = ARENA_NEW(page->arena, Mark, c->row_count);
    }
    return plot;
}

void comparison_plot(Page *page, const Comparison *c, const char *title) {
    if (!comparison_has_values(c)) return;
    RowPlot plot = plot_of(page, c, title);
    plot.row_count = c->row_count;
    plot.is_percent = c->measure->is_percent;
    plot.joins_dots = c->breakdown->cohort->subject_count > 1;
    for (size_t p = 0; p < c->panel_count; p++) {
        for (size_t i = 0; i < c->row_count; i++) {
            const Estimate *estimate = &c->panels[p].estimates[c->rows[i]];
            Mark *mark = &plot.marks[p][i];
            *mark = (Mark){estimate->mean, estimate->low, estimate->high,
                           measure_text(page->arena, c->measure, estimate->mean),
                           c->panels[p].series[c->rows[i]]};
            if (is_over_trials(c) && c->measure->is_percent) mark->dots.count = 0;
        }
    }
    row_plot_draw(page, &plot);
    page_caption(page, "%s. %s%s", title, marks_legend(c), row_plot_thinning_note(&plot));
}

static Series subject_differences(Arena *arena, const Panel *panel, size_t row) {
    if (!breakdown_is_paired(panel->breakdown, row)) return (Series){0};
    Series a = panel->series[row];
    Series b = panel->series[panel->breakdown->grouping->rows[row].reference];
    Series differences = {a.count, ARENA_NEW(arena, double, a.count)};
    for (size_t i = 0; i < a.count; i++) differences.values[i] = a.values[i] - b.values[i];
    return differences;
}

void comparison_plot_differences(Page *page, const Comparison *c, const char *title) {
    if (!c->has_differences) return;
    RowPlot plot = plot_of(page, c, title);
    plot.marks_zero = true;
    plot.axis_title = arena_printf(page->arena, "extra %s", plot.axis_title);
    bool any_paired = false;
    for (size_t i = 0; i < c->row_count; i++) {
        size_t row = c->rows[i];
        if (c->breakdown->grouping->rows[row].reference == row) continue;
        any_paired |= breakdown_is_paired(c->breakdown, row);
        plot.labels[plot.row_count] = plot.labels[i];
        for (size_t p = 0; p < c->panel_count; p++) {
            const Difference *d = &c->panels[p].differences[row];
            plot.marks[p][plot.row_count] = (Mark){
                d->mean, d->low, d->high, measure_difference_text(page->arena, c->measure, d->mean),
                subject_differences(page->arena, &c->panels[p], row)};
        }
        plot.row_count++;
    }
    row_plot_draw(page, &plot);
    page_caption(page, "%s. %sAny bars are 95%% intervals of the difference.%s", title,
                 any_paired ? "Small dots are each subject's own difference. " : "",
                 row_plot_thinning_note(&plot));
}

const char *difference_interval_text(Arena *arena, const Measure *measure,
                                     const Difference *difference) {
    if (isnan(difference->low)) return NULL;
    return arena_printf(arena, "%s to %s", measure_difference_text(arena, measure, difference->low),
                        measure_difference_text(arena, measure, difference->high));
}

static void add_difference_cells(Page *page, const Panel *panel, size_t row) {
    Arena *arena = page->arena;
    const Difference *d = &panel->differences[row];
    bool is_reference = panel->breakdown->grouping->rows[row].reference == row;
    page_cell(page,
              is_reference ? "reference" : measure_difference_text(arena, panel->measure, d->mean),
              difference_interval_text(arena, panel->measure, d));
    if (isnan(d->p)) {
        page_cell(page, is_reference ? "" : WORDING_MISSING, NULL);
        page_cell(page, is_reference ? "" : WORDING_MISSING, NULL);
        return;
    }
    bool paired = breakdown_is_paired(panel->breakdown, row);
    page_cell(page, wording_fixed(arena, d->effect, 2), paired ? "Cohen's dz" : "Hedges' g");
    page_cell(page, wording_p(arena, d->p),
              arena_printf(arena, "t(%s) = %s", wording_fixed(arena, d->df, paired ? 0 : 1),
                           wording_fixed(arena, d->t, 2)));
}

static void add_row(Page *page, const Comparison *c, const Panel *panel, size_t row) {
    Arena *arena = page->arena;
    const Row *rows = c->breakdown->grouping->rows;
    const Estimate *estimate = &panel->estimates[row];
    const char *against = NULL, *interval = NULL;
    if (rows[row].reference != row)
        against = arena_printf(arena, "against %s", rows[rows[row].reference].label);
    if (!isnan(estimate->low))
        interval = arena_printf(arena, "%s to %s", measure_text(arena, c->measure, estimate->low),
                                measure_text(arena, c->measure, estimate->high));
    page_row(page, rows[row].label, against);
    page_cell(page, wording_whole(arena, estimate->n), NULL);
    page_cell(page, measure_text(arena, c->measure, estimate->mean), interval);
    if (c->has_differences) add_difference_cells(page, panel, row);
}

void comparison_table(Page *page, const Comparison *c, const char *title) {
    if (!comparison_has_values(c)) return;
    const Measure *measure = c->measure;
    const char *unit = *measure->unit ? arena_printf(page->arena, " (%s)", measure->unit) : "";
    const char *difference = measure->logarithmic ? "Ratio"
                             : measure->is_percent
                                 ? "Difference (points)"
                                 : arena_printf(page->arena, "Difference%s", unit);
    const char *headings[] = {
        "Condition",
        is_over_trials(c) ? "Trials" : "Subjects",
        arena_printf(page->arena, "%s%s", measure->logarithmic ? "Geometric mean" : "Mean", unit),
        c->has_differences ? difference : NULL,
        "Effect size",
        "p (Holm)",
        NULL};
    page_table_begin(page, arena_printf(page->arena, "%s, with 95%% intervals", title), headings);
    for (size_t p = 0; p < c->panel_count; p++) {
        const Panel *panel = &c->panels[p];
        page_table_band(page, side_classes(page, panel->side, ""), side_name(panel->side));
        for (size_t i = 0; i < c->row_count; i++)
            if (breakdown_cell(c->breakdown, c->rows[i], panel->side).count > 0)
                add_row(page, c, panel, c->rows[i]);
    }
    page_table_end(page);
}
