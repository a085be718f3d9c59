#include "report/data/comparison.h"

#include <assert.h>
#include <string.h>

#include "base/maths.h"
#include "base/memory.h"

// One subject's pair of trials says next to nothing about their spread.
enum { FEWEST_TRIALS_FOR_AN_INTERVAL = 3 };

void measure_trial_values(const SubjectTrials *own, double *values) {
    if (own->measure->of_trials) {
        own->measure->of_trials(own, values);
        return;
    }
    for (size_t i = 0; i < own->trials.count; i++)
        values[i] = own->measure->of_trial(own->trials.trials[i]);
}

static double subject_value(const SubjectTrials *own) {
    if (own->trials.count == 0) return NAN;
    if (own->measure->of_subject) return own->measure->of_subject(own);
    double *values = NEW(double, own->trials.count), sum = 0, count = 0;
    measure_trial_values(own, values);
    for (size_t i = 0; i < own->trials.count; i++) {
        if (isnan(values[i])) continue;
        sum += values[i];
        count++;
    }
    free(values);
    return count > 0 ? sum / count : NAN;
}

static Series series_of(Arena *arena, const Comparison *c, size_t row, Side side) {
    size_t subjects = c->breakdown->cohort->subject_count;
    size_t count = c->is_over_trials ? breakdown_trials(c->breakdown, row, side).count : subjects;
    Series series = {count, ARENA_NEW(arena, double, count)};
    Arena scratch = {0};
    for (size_t s = 0; s < subjects; s++) {
        SubjectTrials own = {c->measure, c->breakdown, row, s,
                             breakdown_subject_trials(&scratch, c->breakdown, row, side, s)};
        if (c->is_over_trials)
            measure_trial_values(&own, series.values);
        else
            series.values[s] = subject_value(&own);
    }
    arena_release(&scratch);
    return series;
}

static Estimate estimate_of(const Comparison *c, Series series) {
    const Measure *measure = c->measure;
    Estimate estimate = stats_mean(series.values, series.count);
    if (c->is_over_trials && measure->is_percent && estimate.n > 0) {
        size_t hits = (size_t)lround(estimate.mean / 100 * (double)estimate.n);
        Estimate share = stats_proportion(hits, estimate.n);
        estimate.low = 100 * share.low;
        estimate.high = 100 * share.high;
    } else if (c->is_over_trials && estimate.n < FEWEST_TRIALS_FOR_AN_INTERVAL) {
        estimate.low = estimate.high = NAN;
    }
    estimate.low = clamp(estimate.low, measure->low, measure->high);
    estimate.high = clamp(estimate.high, measure->low, measure->high);
    // Identical values, such as all timeouts, are no proof that there is no error.
    if (!(estimate.high - estimate.low > STATS_NO_SPREAD)) estimate.low = estimate.high = NAN;
    return estimate;
}

// Subjects are centred within the rows that they all saw.
static void find_within_intervals(const Comparison *c, ComparisonPanel *panel, size_t group) {
    const Grouping *grouping = c->breakdown->grouping;
    size_t subjects = c->breakdown->cohort->subject_count, count = 0;
    size_t members[GROUPING_ROW_LIMIT];
    double half_widths[GROUPING_ROW_LIMIT], *values = NEW(double, grouping->count *subjects);
    for (size_t row = 0; row < grouping->count; row++) {
        if (grouping->rows[row].group != group) continue;
        memcpy(values + count * subjects, panel->series[row].values, subjects * sizeof *values);
        members[count++] = row;
    }
    stats_within_subjects(values, count, subjects, half_widths);
    for (size_t i = 0; i < count; i++)
        if (half_widths[i] > STATS_NO_SPREAD && panel->estimates[members[i]].sd > STATS_NO_SPREAD)
            panel->within_half_widths[members[i]] = half_widths[i];
    free(values);
}

static Difference difference_of(const Comparison *c, const ComparisonPanel *panel, size_t row) {
    size_t reference = c->breakdown->grouping->rows[row].reference;
    Series a = panel->series[row], b = panel->series[reference];
    if (reference == row) return stats_untested(0, NAN);
    if (breakdown_is_paired(c->breakdown, row)) return stats_paired(a.values, b.values, a.count);
    Difference difference = stats_welch(a.values, a.count, b.values, b.count);
    const Estimate *x = &panel->estimates[row], *y = &panel->estimates[reference];
    bool too_few = x->n < FEWEST_TRIALS_FOR_AN_INTERVAL || y->n < FEWEST_TRIALS_FOR_AN_INTERVAL;
    // A t test does not suit one subject's rights and wrongs.
    if (c->is_over_trials && (too_few || c->measure->is_percent))
        return stats_untested(difference.n, difference.mean);
    return difference;
}

static ComparisonPanel panel_of(Arena *arena, const Comparison *c, Side side) {
    size_t rows = c->breakdown->grouping->count;
    ComparisonPanel panel = {.side = side,
                             .series = ARENA_NEW(arena, Series, rows),
                             .estimates = ARENA_NEW(arena, Estimate, rows),
                             .within_half_widths = ARENA_NEW(arena, double, rows),
                             .differences = ARENA_NEW(arena, Difference, rows),
                             .is_finding = ARENA_NEW(arena, bool, rows)};
    for (size_t row = 0; row < rows; row++) {
        panel.series[row] = series_of(arena, c, row, side);
        panel.estimates[row] = estimate_of(c, panel.series[row]);
        panel.within_half_widths[row] = NAN;
    }
    Difference *family[GROUPING_ROW_LIMIT];
    for (size_t row = 0; row < rows; row++) {
        bool begins_group = c->breakdown->grouping->rows[row].group == row;
        if (begins_group && !c->is_over_trials) find_within_intervals(c, &panel, row);
        panel.differences[row] = difference_of(c, &panel, row);
        family[row] = &panel.differences[row];
    }
    stats_holm(family, rows);
    return panel;
}

Comparison *comparison_create(Arena *arena, const Breakdown *breakdown, const Measure *measure,
                              Side first, Side last) {
    assert(last - first < COMPARISON_PANEL_LIMIT);
    Comparison *c = ARENA_NEW(arena, Comparison, 1);
    Measure *kept = ARENA_NEW(arena, Measure, 1);
    *kept = *measure;
    *c = (Comparison){breakdown, kept, first, last,
                      .is_over_trials = breakdown->cohort->subject_count == 1 &&
                                        measure_varies_over_trials(measure)};
    bool has_trials[GROUPING_ROW_LIMIT] = {0};
    for (Side side = first; side <= last; side++) {
        size_t trials = 0;
        for (size_t row = 0; row < breakdown->grouping->count; row++) {
            size_t count = breakdown_trials(breakdown, row, side).count;
            has_trials[row] |= count > 0;
            trials += count;
        }
        if (trials > 0) c->panels[c->panel_count++] = panel_of(arena, c, side);
    }
    for (size_t row = 0; row < breakdown->grouping->count; row++) {
        if (has_trials[row]) c->rows[c->row_count++] = row;
        for (const ComparisonPanel *p = c->panels; p < c->panels + c->panel_count; p++) {
            c->has_values |= p->estimates[row].n > 0;
            c->has_intervals |= !isnan(p->estimates[row].low);
            c->has_differences |= !isnan(p->differences[row].mean);
            c->has_tests |= !isnan(p->differences[row].p);
        }
    }
    return c;
}

Comparison *comparison_over(Arena *arena, const Comparison *c, const Breakdown *breakdown) {
    return comparison_create(arena, breakdown, c->measure, c->first, c->last);
}

void comparisons_adjust_together(const Comparison *const *comparisons, size_t count) {
    Difference **family = NEW(Difference *, count * COMPARISON_PANEL_LIMIT * GROUPING_ROW_LIMIT);
    size_t size = 0;
    for (size_t i = 0; i < count; i++)
        for (size_t p = 0; p < comparisons[i]->panel_count; p++)
            for (size_t row = 0; row < comparisons[i]->breakdown->grouping->count; row++)
                family[size++] = &comparisons[i]->panels[p].differences[row];
    stats_holm(family, size);
    free(family);
}

double comparison_subject_value(const Comparison *c, size_t panel, size_t row, size_t subject) {
    return c->is_over_trials ? c->panels[panel].estimates[row].mean
                             : c->panels[panel].series[row].values[subject];
}
