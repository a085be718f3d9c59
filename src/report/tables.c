#include "report/tables.h"

#include "base/csv.h"
#include "base/text.h"
#include "report/chapter.h"
#include "report/data/effects.h"

const char *const TABLE_FILE_NAMES[] = {"cells.csv", "differences.csv", "anova.csv", "fits.csv",
                                        "about-these-tables.txt"};

static void add_texts(Csv *csv, const char *const *texts) {
    for (; *texts; texts++) csv_text(csv, *texts);
}

static void add_value(Csv *csv, const Measure *measure, double value) {
    csv_number(csv, measure->is_percent ? value / 100 : value);
}

static void add_cells_heading(Csv *csv, const Chapter *chapter) {
    static const char *const TAKEN[] = {"subject", "measure", "direction", "value", NULL};
    add_texts(csv, (const char *[]){"subject", "measure", "direction", NULL});
    for (size_t i = 0; i < chapter->layout->count; i++) {
        const char *key = chapter->layout->dimensions[i].key;
        if (!(chapter->layout->conditions & factor_set_of(i))) continue;
        csv_text(csv, text_find_word(key, TAKEN) < 0
                          ? key
                          : arena_printf(chapter->arena, "factor_%s", key));
    }
    csv_text(csv, "value");
    csv_end_row(csv);
}

static void add_levels(Csv *csv, const Layout *layout, const GroupingRow *row) {
    for (size_t i = 0; i < layout->count; i++) {
        const Dimension *d = &layout->dimensions[i];
        if (!(layout->conditions & factor_set_of(i))) continue;
        if (isnan(d->numbers[row->places[i]]))
            csv_text(csv, d->plain_labels[row->places[i]]);
        else
            csv_number(csv, d->numbers[row->places[i]]);
    }
}

static void add_cells(Csv *csv, const Chapter *chapter, const Comparison *c) {
    const char *key = measure_key(chapter->arena, c->measure);
    for (size_t s = 0; s < chapter->cohort->subject_count; s++) {
        for (size_t i = 0; i < c->panel_count * c->row_count; i++) {
            size_t panel = i / c->row_count, row = c->rows[i % c->row_count];
            double value = comparison_subject_value(c, panel, row, s);
            if (isnan(value)) continue;
            add_texts(csv, (const char *[]){chapter->cohort->subjects[s].code, key,
                                            side_key(c->panels[panel].side), NULL});
            add_levels(csv, chapter->layout, &c->breakdown->grouping->rows[row]);
            add_value(csv, c->measure, value);
            csv_end_row(csv);
        }
    }
}

static void add_differences(Csv *csv, Arena *arena, const Comparison *c) {
    const GroupingRow *rows = c->breakdown->grouping->rows;
    for (size_t i = 0; i < c->panel_count * c->row_count; i++) {
        const ComparisonPanel *panel = &c->panels[i / c->row_count];
        size_t row = c->rows[i % c->row_count];
        const Difference *d = &panel->differences[row];
        if (isnan(d->mean)) continue;
        add_texts(csv, (const char *[]){measure_key(arena, c->measure), side_key(panel->side),
                                        rows[row].label, rows[rows[row].reference].label, NULL});
        add_value(csv, c->measure, d->mean);
        add_value(csv, c->measure, d->low);
        add_value(csv, c->measure, d->high);
        csv_number(csv, d->p_holm);
        csv_text(csv, panel->is_finding[row] ? "true" : "false");
        csv_end_row(csv);
    }
}

static void add_numbers(Csv *csv, const double *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) csv_number(csv, numbers[i]);
}

static void add_effects(Csv *csv, Arena *arena, const Comparison *c) {
    Effects effects = effects_of(arena, c);
    for (size_t i = 0; i < effects.anova.effect_count; i++) {
        const AnovaEffect *e = &effects.anova.effects[i];
        csv_text(csv, measure_key(arena, c->measure));
        csv_text(csv, effects_key(arena, &effects, i));
        add_numbers(csv, (double[]){e->df1, e->df2, e->f, e->epsilon, e->p, e->partial_eta2}, 6);
        csv_end_row(csv);
    }
}

static void add_fit(Csv *csv, const CurveDef *def, const CurveFit *fit, Side side) {
    Interval ends = fit->threshold_interval, step = fit->just_noticeable_interval;
    add_numbers(csv, (double[]){fit->threshold, fit->slope, ends.low, ends.high}, 4);
    csv_text(csv, side_key(side));
    csv_text(csv, def->parameter);
    if (def->finds_equality)
        add_numbers(csv, (double[]){fit->just_noticeable, step.low, step.high}, 3);
    csv_end_row(csv);
}

static void add_fits(Csv *csv, const Curves *curves) {
    const Cohort *cohort = curves->breakdown->cohort;
    const Grouping *grouping = curves->breakdown->grouping;
    for (size_t s = 0; s < cohort->subject_count; s++) {
        for (Side side = curves->def.first; side <= curves->def.last; side++) {
            for (size_t row = 0; row < grouping->count; row++) {
                const CurveFit *fit = curves_own(curves, row, side, s);
                if (fit->trial_count == 0) continue;
                csv_text(csv, cohort->subjects[s].code);
                csv_text(csv, grouping->rows[row].label);
                add_fit(csv, &curves->def, fit, side);
            }
        }
    }
}

static void write_fits(Csv *csv, const Chapter *chapter) {
    bool equality = chapter->curves_count > 0 && chapter->curves[0]->def.finds_equality;
    add_texts(csv, (const char *[]){"subject", "condition", equality ? "pse" : "threshold", "slope",
                                    "low", "high", "direction", "parameter", NULL});
    if (equality)
        add_texts(csv, chapter->curves[0]->def.is_logarithmic
                           ? (const char *[]){"jnd_percent", "jnd_low", "jnd_high", NULL}
                           : (const char *[]){"jnd", "jnd_low", "jnd_high", NULL});
    csv_end_row(csv);
    for (size_t i = 0; i < chapter->curves_count; i++) add_fits(csv, chapter->curves[i]);
}

static void write_about(Buffer *out, const Chapter *chapter, const char *banner) {
    const DatasetStudy *study = chapter->cohort->study;
    if (banner) buffer_printf(out, "%s\n\n", banner);
    buffer_printf(out, "The numbers of plowlab's report on %s, version %.8s, from %s.\n",
                  study->name, study->sha256,
                  wording_count(chapter->arena, chapter->cohort->subject_count,
                                cohort_subject_noun(chapter->cohort)));
    for (size_t i = 0; i < chapter->caution_count; i++)
        buffer_printf(out, "\nCaution: %s\n", chapter->cautions[i].text);
    buffer_add(out, "\nMeasures:\n");
    for (size_t i = 0; i < chapter->result_count; i++) {
        const Measure *measure = chapter->results[i]->measure;
        if (!chapter->results[i]->has_values) continue;
        buffer_printf(out, "  %s: %s%s\n", measure_key(chapter->arena, measure),
                      measure->is_percent    ? "the share of "
                      : measure->logarithmic ? "the common logarithm of "
                                             : "",
                      measure->is_percent ? measure->name : measure_title(chapter->arena, measure));
    }
}

void tables_write(const Chapter *chapter, const char *banner, ChapterTables *tables) {
    Csv cells = {.out = &tables->files[TABLE_CELLS]}, anova = {.out = &tables->files[TABLE_ANOVA]};
    Csv differences = {.out = &tables->files[TABLE_DIFFERENCES]};
    add_cells_heading(&cells, chapter);
    add_texts(&differences,
              (const char *[]){"measure", "direction", "condition", "reference", "difference",
                               "low", "high", "p_holm", "headline", NULL});
    csv_end_row(&differences);
    add_texts(&anova, (const char *[]){"measure", "effect", "df1", "df2", "F", "epsilon", "p",
                                       "partial_eta2", NULL});
    csv_end_row(&anova);
    for (size_t i = 0; i < chapter->result_count; i++) {
        add_cells(&cells, chapter, chapter->results[i]);
        add_differences(&differences, chapter->arena, chapter->results[i]);
        add_effects(&anova, chapter->arena, chapter->results[i]);
    }
    write_fits(&(Csv){.out = &tables->files[TABLE_FITS]}, chapter);
    write_about(&tables->files[TABLE_ABOUT], chapter, banner);
}
