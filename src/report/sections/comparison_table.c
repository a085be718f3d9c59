#include "report/sections/comparison_view.h"

#include <math.h>

#include "report/data/effects.h"
#include "report/prose/wording.h"

enum { SUBJECT_CELL_LIMIT = 20000 };

void side_band(Html *html, Side side) {
    if (*side_name(side)) html_table_band(html, side_classes(html, side, ""), side_name(side));
}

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

const char *difference_bound_text(Arena *arena, const Measure *measure,
                                  const Difference *difference) {
    double bound = fmax(fabs(difference->low), fabs(difference->high));
    if (measure->logarithmic) return measure_difference_text(arena, measure, bound);
    return wording_with_unit(arena, measure_text(arena, measure, bound),
                             measure_difference_unit(measure));
}

static const char *interval_text(Arena *arena, Interval interval) {
    if (isnan(interval.low + interval.high)) return NULL;
    return arena_printf(arena, "%s to %s", wording_fixed(arena, interval.low, 2),
                        wording_fixed(arena, interval.high, 2));
}

static void add_test_cells(Html *html, const Comparison *c, const Difference *d, size_t row) {
    Arena *arena = html->arena;
    if (isnan(d->p)) {
        bool is_reference = c->breakdown->grouping->rows[row].reference == row;
        html_cell(html, is_reference ? "" : WORDING_MISSING, NULL);
        html_cell(html, is_reference ? "" : WORDING_MISSING, NULL);
        html_cell(html, "", NULL);
        return;
    }
    bool paired = breakdown_is_paired(c->breakdown, row);
    html_cell(
        html,
        arena_printf(arena, "%s = %s", paired ? "dz" : "g", wording_fixed(arena, d->effect, 2)),
        interval_text(arena, d->effect_interval));
    html_cell(html, wording_p(arena, d->p_holm),
              arena_printf(arena, "t(%s) = %s", wording_fixed(arena, d->df, paired ? 0 : 1),
                           wording_fixed(arena, d->t, 2)));
    if (d->p_holm < STATS_ALPHA)
        html_cell(html, "yes", NULL);
    else
        html_cell(html, "not shown",
                  arena_printf(arena, "at most %s", difference_bound_text(arena, c->measure, d)));
}

static void add_row(Html *html, const Comparison *c, const ComparisonPanel *panel, size_t row) {
    Arena *arena = html->arena;
    const GroupingRow *own = &c->breakdown->grouping->rows[row];
    const Estimate *estimate = &panel->estimates[row];
    const Difference *d = &panel->differences[row];
    bool is_reference = own->reference == row;
    html_row(html, own->label,
             is_reference ? NULL : arena_printf(arena, "against %s", own->reference_label));
    html_cell(html, wording_whole(arena, estimate->n), NULL);
    html_cell(html, measure_text(arena, c->measure, estimate->mean),
              estimate_interval_text(arena, c->measure, estimate));
    if (c->has_differences)
        html_cell(html,
                  is_reference ? "reference" : measure_difference_text(arena, c->measure, d->mean),
                  difference_interval_text(arena, c->measure, d));
    if (c->has_tests) add_test_cells(html, c, d, row);
}

void comparison_table(Html *html, const Comparison *c, const char *title) {
    if (!c->has_values) return;
    Arena *arena = html->arena;
    const Measure *measure = c->measure;
    const char *difference =
        measure->logarithmic
            ? "Ratio"
            : wording_unit_after(arena, "Difference", measure_difference_unit(measure));
    const char *headings[] = {
        "Condition",
        c->is_over_trials ? "Trials" : "Subjects",
        wording_unit_after(arena, measure->logarithmic ? "Geometric mean" : "Mean", measure->unit),
        c->has_differences ? difference : NULL,
        c->has_tests ? "Effect size" : NULL,
        "p (Holm)",
        "Differs?",
        NULL};
    if (c->has_intervals)
        title = arena_printf(arena, "%s, with 95%% intervals over %s", title,
                             c->is_over_trials ? "this subject's trials" : "subjects");
    html_table_begin(html, title, headings);
    for (const ComparisonPanel *panel = c->panels; panel < c->panels + c->panel_count; panel++) {
        side_band(html, panel->side);
        for (size_t i = 0; i < c->row_count; i++)
            if (breakdown_trials(c->breakdown, c->rows[i], panel->side).count > 0)
                add_row(html, c, panel, c->rows[i]);
    }
    html_table_end(html);
}

static void add_effect(Html *html, const Effects *effects, size_t index) {
    Arena *arena = html->arena;
    const AnovaEffect *effect = &effects->anova.effects[index];
    html_row(html, effects_name(arena, effects, index), NULL);
    html_cell(html, arena_printf(arena, "%.0f, %.0f", effect->df1, effect->df2), NULL);
    html_cell(html, wording_fixed(arena, effect->f, 2), NULL);
    html_cell(html, wording_fixed(arena, effect->epsilon, 2), NULL);
    html_cell(html, wording_p(arena, effect->p), NULL);
    html_cell(html, wording_fixed(arena, effect->partial_eta2, 2),
              interval_text(arena, effect->eta2_interval));
}

void comparison_anova_table(Html *html, const Comparison *c) {
    Arena *arena = html->arena;
    Effects effects = effects_of(arena, c);
    if (effects.factor_count == 0) return;
    const char *kind = effects.has_between ? "ANOVA, with groups," : "Repeated-measures ANOVA";
    size_t used = effects.anova.subject_count, subjects = c->breakdown->cohort->subject_count;
    html_fold_begin(html, arena_printf(arena, "Analysis of variance of %s", c->measure->name));
    if (effects.anova.effect_count == 0) {
        html_element(html, "p", "Too few subjects have a value in every condition.");
        html_fold_end(html);
        return;
    }
    html_table_begin(html, arena_printf(arena, "%s of %s", kind, c->measure->name),
                     (const char *[]){"Effect", "df", "F", "ε", "p", "Partial η²", NULL});
    for (size_t i = 0; i < effects.anova.effect_count; i++) add_effect(html, &effects, i);
    html_table_end(html);
    html_element(html, "p class=note",
                 "Sums of squares are of type III%s. The degrees of freedom are uncorrected: p and "
                 "the 95%% interval of η² multiply both by Greenhouse and Geisser's ε. P is not "
                 "adjusted for the number of effects.%s",
                 c->measure->logarithmic ? ", on the logarithms" : "",
                 used == subjects ? ""
                                  : arena_printf(arena,
                                                 " Only %zu of the %zu subjects count, since the "
                                                 "rest lack a condition or were in two groups.",
                                                 used, subjects));
    html_fold_end(html);
}

void comparison_subject_table(Html *html, const Comparison *c) {
    const Cohort *cohort = c->breakdown->cohort;
    const GroupingRow *rows = c->breakdown->grouping->rows;
    size_t cells = cohort->subject_count * c->row_count * c->panel_count;
    if (cohort->subject_count < 2 || cells > SUBJECT_CELL_LIMIT || !c->has_values) return;
    const char *headings[GROUPING_ROW_LIMIT + 2] = {"Subject"};
    for (size_t i = 0; i < c->row_count; i++) headings[i + 1] = rows[c->rows[i]].label;
    html_fold_begin(html, arena_printf(html->arena, "Each subject's %s", c->measure->name));
    html_table_begin(
        html,
        arena_printf(html->arena, "Each subject's %s", measure_title(html->arena, c->measure)),
        headings);
    for (const ComparisonPanel *panel = c->panels; panel < c->panels + c->panel_count; panel++) {
        side_band(html, panel->side);
        for (size_t s = 0; s < cohort->subject_count; s++) {
            html_row(html, cohort->subjects[s].code, NULL);
            for (size_t i = 0; i < c->row_count; i++) {
                double value = panel->series[c->rows[i]].values[s];
                html_cell(html, measure_text(html->arena, c->measure, value), NULL);
            }
        }
    }
    html_table_end(html);
    html_fold_end(html);
}

void comparison_show(Html *html, const Comparison *c, const char *title) {
    Arena *arena = html->arena;
    comparison_plot(html, c, title);
    if (c->breakdown->cohort->subject_count > 1 && !c->measure->is_percent)
        comparison_plot_differences(html, c,
                                    arena_printf(arena, "%s, against the reference", title));
    comparison_table(html, c, title);
    comparison_anova_table(html, c);
    comparison_subject_table(html, c);
}

void comparison_fold(Html *html, const Comparison *c) {
    if (!c->has_values) return;
    const char *title = wording_capitalised(html->arena, c->measure->name);
    html_fold_begin(html, title);
    comparison_show(html, c, title);
    html_fold_end(html);
}

const char *comparison_mean_text(Arena *arena, const Comparison *c, size_t panel, size_t row) {
    const char *value = measure_text(arena, c->measure, c->panels[panel].estimates[row].mean);
    return wording_with_unit(arena, value, c->measure->unit);
}
