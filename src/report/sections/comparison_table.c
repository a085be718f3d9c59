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

static void add_difference_cells(Page *page, const Panel *panel, size_t row, bool with_tests) {
    Arena *arena = page->arena;
    const Difference *d = &panel->differences[row];
    bool is_reference = panel->breakdown->grouping->rows[row].reference == row;
    page_cell(page,
              is_reference ? "reference" : measure_difference_text(arena, panel->measure, d->mean),
              difference_interval_text(arena, panel->measure, d));
    if (!with_tests) return;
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
    const char *against = NULL;
    if (rows[row].reference != row)
        against = arena_printf(arena, "against %s", rows[row].reference_label);
    page_row(page, rows[row].label, against);
    page_cell(page, wording_whole(arena, estimate->n), NULL);
    page_cell(page, measure_text(arena, c->measure, estimate->mean),
              estimate_interval_text(arena, c->measure, estimate));
    if (c->has_differences) add_difference_cells(page, panel, row, c->has_tests);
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
        comparison_is_over_trials(c) ? "Trials" : "Subjects",
        arena_printf(page->arena, "%s%s", measure->logarithmic ? "Geometric mean" : "Mean", unit),
        c->has_differences ? difference : NULL,
        c->has_tests ? "Effect size" : NULL,
        "p (Holm)",
        NULL};
    if (c->has_intervals) title = arena_printf(page->arena, "%s, with 95%% intervals", title);
    page_table_begin(page, title, headings);
    for (size_t p = 0; p < c->panel_count; p++) {
        const Panel *panel = &c->panels[p];
        page_table_band(page, side_classes(page, panel->side, ""), side_name(panel->side));
        for (size_t i = 0; i < c->row_count; i++)
            if (breakdown_cell(c->breakdown, c->rows[i], panel->side).count > 0)
                add_row(page, c, panel, c->rows[i]);
    }
    page_table_end(page);
}

void comparison_subject_table(Page *page, const Comparison *c, const char *title) {
    const Cohort *cohort = c->breakdown->cohort;
    const Row *rows = c->breakdown->grouping->rows;
    size_t cells = cohort->subject_count * c->row_count * c->panel_count;
    if (cohort->subject_count < 2 || cells > SUBJECT_CELL_LIMIT || !comparison_has_values(c))
        return;
    const char *headings[GROUPING_ROW_LIMIT + 2] = {"Subject"};
    for (size_t i = 0; i < c->row_count; i++) headings[i + 1] = rows[c->rows[i]].label;
    buffer_add(page->out, "<details>");
    page_element(page, "summary", "%s", title);
    page_table_begin(
        page,
        arena_printf(page->arena, "Each subject's %s", measure_title(page->arena, c->measure)),
        headings);
    for (size_t p = 0; p < c->panel_count; p++) {
        const Panel *panel = &c->panels[p];
        page_table_band(page, side_classes(page, panel->side, ""), side_name(panel->side));
        for (size_t s = 0; s < cohort->subject_count; s++) {
            page_row(page, cohort->subjects[s].code, NULL);
            for (size_t i = 0; i < c->row_count; i++) {
                double value = panel->series[c->rows[i]].values[s];
                page_cell(page, measure_text(page->arena, c->measure, value), NULL);
            }
        }
    }
    page_table_end(page);
    buffer_add(page->out, "</details>");
}
