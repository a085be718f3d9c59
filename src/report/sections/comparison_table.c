#include "report/sections/comparison.h"

#include "report/prose/wording.h"

enum { SUBJECT_CELL_LIMIT = 20000 };

const char *estimate_interval_text(Arena *arena, const Measure *measure, const Estimate *estimate) {
    if (isnan(estimate->low)) return NULL;
    return arena_printf(arena, "%s to %s", measure_text(arena, measure, estimate->low),
                        measure_text(arena, measure, estimate->high));
}

const char *difference_interval_text(Arena *arena, const Measure *measure,
                                     const Difference *difference) {
    if (isnan(difference->low)) return NULL;
    return arena_printf(arena, "%s to %s", measure_difference_text(arena, measure, difference->low),
                        measure_difference_text(arena, measure, difference->high));
}

static void add_difference_cells(Html *html, const Panel *panel, size_t row, bool with_tests) {
    Arena *arena = html->arena;
    const Difference *d = &panel->differences[row];
    bool is_reference = panel->breakdown->grouping->rows[row].reference == row;
    html_cell(html,
              is_reference ? "reference" : measure_difference_text(arena, panel->measure, d->mean),
              difference_interval_text(arena, panel->measure, d));
    if (!with_tests) return;
    if (isnan(d->p)) {
        html_cell(html, is_reference ? "" : WORDING_MISSING, NULL);
        html_cell(html, is_reference ? "" : WORDING_MISSING, NULL);
        return;
    }
    bool paired = breakdown_is_paired(panel->breakdown, row);
    html_cell(html, wording_fixed(arena, d->effect, 2), paired ? "Cohen's dz" : "Hedges' g");
    html_cell(html, wording_p(arena, d->p),
              arena_printf(arena, "t(%s) = %s", wording_fixed(arena, d->df, paired ? 0 : 1),
                           wording_fixed(arena, d->t, 2)));
}

static void add_row(Html *html, const Comparison *c, const Panel *panel, size_t row) {
    Arena *arena = html->arena;
    const GroupingRow *rows = c->breakdown->grouping->rows;
    const Estimate *estimate = &panel->estimates[row];
    const char *against = NULL;
    if (rows[row].reference != row)
        against = arena_printf(arena, "against %s", rows[row].reference_label);
    html_row(html, rows[row].label, against);
    html_cell(html, wording_whole(arena, estimate->n), NULL);
    html_cell(html, measure_text(arena, c->measure, estimate->mean),
              estimate_interval_text(arena, c->measure, estimate));
    if (c->has_differences) add_difference_cells(html, panel, row, c->has_tests);
}

void comparison_table(Html *html, const Comparison *c, const char *title) {
    if (!comparison_has_values(c)) return;
    const Measure *measure = c->measure;
    const char *unit = *measure->unit ? arena_printf(html->arena, " (%s)", measure->unit) : "";
    const char *difference = measure->logarithmic ? "Ratio"
                             : measure->is_percent
                                 ? "Difference (points)"
                                 : arena_printf(html->arena, "Difference%s", unit);
    const char *headings[] = {
        "Condition",
        comparison_is_over_trials(c) ? "Trials" : "Subjects",
        arena_printf(html->arena, "%s%s", measure->logarithmic ? "Geometric mean" : "Mean", unit),
        c->has_differences ? difference : NULL,
        c->has_tests ? "Effect size" : NULL,
        "p (Holm)",
        NULL};
    if (c->has_intervals) title = arena_printf(html->arena, "%s, with 95%% intervals", title);
    html_table_begin(html, title, headings);
    for (size_t p = 0; p < c->panel_count; p++) {
        const Panel *panel = &c->panels[p];
        html_table_band(html, side_classes(html, panel->side, ""), side_name(panel->side));
        for (size_t i = 0; i < c->row_count; i++)
            if (breakdown_trials(c->breakdown, c->rows[i], panel->side).count > 0)
                add_row(html, c, panel, c->rows[i]);
    }
    html_table_end(html);
}

void comparison_subject_table(Html *html, const Comparison *c, const char *title) {
    const Cohort *cohort = c->breakdown->cohort;
    const GroupingRow *rows = c->breakdown->grouping->rows;
    size_t cells = cohort->subject_count * c->row_count * c->panel_count;
    if (cohort->subject_count < 2 || cells > SUBJECT_CELL_LIMIT || !comparison_has_values(c))
        return;
    const char *headings[GROUPING_ROW_LIMIT + 2] = {"Subject"};
    for (size_t i = 0; i < c->row_count; i++) headings[i + 1] = rows[c->rows[i]].label;
    buffer_add(html->out, "<details>");
    html_element(html, "summary", "%s", title);
    html_table_begin(
        html,
        arena_printf(html->arena, "Each subject's %s", measure_title(html->arena, c->measure)),
        headings);
    for (size_t p = 0; p < c->panel_count; p++) {
        const Panel *panel = &c->panels[p];
        html_table_band(html, side_classes(html, panel->side, ""), side_name(panel->side));
        for (size_t s = 0; s < cohort->subject_count; s++) {
            html_row(html, cohort->subjects[s].code, NULL);
            for (size_t i = 0; i < c->row_count; i++) {
                double value = panel->series[c->rows[i]].values[s];
                html_cell(html, measure_text(html->arena, c->measure, value), NULL);
            }
        }
    }
    html_table_end(html);
    buffer_add(html->out, "</details>");
}
