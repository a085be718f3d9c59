#include "report/data/breakdown.h"

#include <string.h>

#include "base/maths.h"
#include "base/memory.h"
#include "stats/survival.h"
#include "world/motion/script.h"

enum { SIDE_COUNT = SIDE_CATCH + 1 };
// One subject's pair of trials says next to nothing about their spread.
enum { FEWEST_TRIALS_FOR_AN_INTERVAL = 3 };

const char *side_name(Side side) {
    static const char *const NAMES[] = {"Approach", "Withdrawal", "Catch trials",
                                        "Both directions"};
    return NAMES[side];
}

static size_t slot_of(const Grouping *grouping, const Observation *observation) {
    Side side = observation->direction == DIRECTION_APPROACH   ? SIDE_APPROACH
                : observation->direction == DIRECTION_WITHDRAW ? SIDE_WITHDRAW
                                                               : SIDE_CATCH;
    return grouping_row_of(grouping, observation) * SIDE_COUNT + side;
}

// A counting sort, which keeps each subject's trials together within a slot.
static void sort_entries(Breakdown *breakdown, size_t slot_count) {
    const Cohort *cohort = breakdown->cohort;
    size_t *filled = NEW(size_t, slot_count);
    for (size_t i = 0; i < cohort->count; i++)
        if (outcome_completes(cohort->observations[i].outcome))
            breakdown->starts[slot_of(breakdown->grouping, &cohort->observations[i]) + 1]++;
    for (size_t slot = 0; slot < slot_count; slot++)
        breakdown->starts[slot + 1] += breakdown->starts[slot];
    for (size_t i = 0; i < cohort->count; i++) {
        const Observation *observation = &cohort->observations[i];
        if (!outcome_completes(observation->outcome)) continue;
        size_t slot = slot_of(breakdown->grouping, observation);
        breakdown->entries[breakdown->starts[slot] + filled[slot]++] =
            (ScoredTrial){.observation = observation};
    }
    free(filled);
}

static double shared_limit_s(const Breakdown *breakdown) {
    double limit_s = NAN;
    for (size_t row = 0; row < breakdown->grouping->count; row++) {
        TrialSet trials = breakdown_trials(breakdown, row, SIDE_BOTH);
        double longest_s = NAN;
        for (size_t i = 0; i < trials.count; i++)
            longest_s = fmax(longest_s, trials.entries[i].observation->timeout_s);
        limit_s = fmin(limit_s, longest_s);
    }
    return limit_s;
}

static double closed_m_per_mph(const Observation *observation, double time_s) {
    Params from_no_gap = {.speed_delta_mph = 1, .ramp_s = observation->ramp_s};
    MotionScript script = script_of(&from_no_gap, 0);
    return script_at(&script, time_s).gap_m;
}

// Distance is completed apart from time, since during a ramp it is not in proportion to it.
static void complete_subject(ScoredTrial *entries, size_t count, double limit_s) {
    Latency *times = NEW(Latency, count), *distances = NEW(Latency, count);
    for (size_t i = 0; i < count; i++) {
        const Observation *observation = entries[i].observation;
        bool censored = observation->outcome != OUTCOME_CORRECT;
        double until_s = censored ? limit_s : fmin(observation->time_s, limit_s);
        distances[i] = times[i] = (Latency){observation->time_s, censored, i, until_s};
        distances[i].value = closed_m_per_mph(observation, until_s);
    }
    survival_complete(times, count);
    survival_complete(distances, count);
    for (size_t i = 0; i < count; i++) {
        entries[times[i].tag].completed_s = times[i].value;
        entries[distances[i].tag].closed_m_per_mph = distances[i].value;
    }
    free(times);
    free(distances);
}

// Each subject has a Kaplan-Meier curve of their own in each slot.
static void complete_times(ScoredTrial *entries, size_t count, double limit_s) {
    for (size_t first = 0, end = 0; first < count; first = end) {
        size_t subject = entries[first].observation->subject;
        while (end < count && entries[end].observation->subject == subject) end++;
        complete_subject(entries + first, end - first, limit_s);
    }
}

Breakdown *breakdown_create(Arena *arena, const Cohort *cohort, const Grouping *grouping) {
    size_t slot_count = grouping->count * SIDE_COUNT;
    Breakdown *breakdown = ARENA_NEW(arena, Breakdown, 1);
    *breakdown = (Breakdown){.cohort = cohort,
                             .grouping = grouping,
                             .entries = ARENA_NEW(arena, ScoredTrial, cohort->completed_count),
                             .starts = ARENA_NEW(arena, size_t, slot_count + 1)};
    sort_entries(breakdown, slot_count);
    breakdown->limit_s = shared_limit_s(breakdown);
    for (size_t slot = 0; slot < slot_count; slot++) {
        size_t first = breakdown->starts[slot];
        complete_times(breakdown->entries + first, breakdown->starts[slot + 1] - first,
                       breakdown->limit_s);
    }
    return breakdown;
}

TrialSet breakdown_trials(const Breakdown *breakdown, size_t row, Side side) {
    const size_t *starts = breakdown->starts + row * SIDE_COUNT;
    size_t first = starts[side == SIDE_BOTH ? SIDE_APPROACH : side];
    size_t end = starts[(side == SIDE_BOTH ? SIDE_WITHDRAW : side) + 1];
    return (TrialSet){end - first, breakdown->entries + first};
}

size_t trial_set_count_of(TrialSet trials, Outcome outcome) {
    size_t count = 0;
    for (size_t i = 0; i < trials.count; i++)
        count += trials.entries[i].observation->outcome == outcome;
    return count;
}

bool trial_set_is_much_censored(TrialSet trials) {
    return trials.count > 0 && trial_set_count_of(trials, OUTCOME_TIMEOUT) * 10 >= trials.count;
}

bool breakdown_is_paired(const Breakdown *breakdown, size_t row) {
    const GroupingRow *rows = breakdown->grouping->rows;
    return breakdown->cohort->subject_count > 1 &&
           rows[row].group == rows[rows[row].reference].group;
}

static Series trial_values(Arena *arena, TrialSet trials, const Measure *measure) {
    Series series = {trials.count, ARENA_NEW(arena, double, trials.count)};
    for (size_t i = 0; i < trials.count; i++) series.values[i] = measure->of(&trials.entries[i]);
    return series;
}

static Series subject_means(Arena *arena, TrialSet trials, const Measure *measure,
                            size_t subjects) {
    Series series = {subjects, ARENA_NEW(arena, double, subjects)};
    double *counts = NEW(double, subjects);
    for (size_t i = 0; i < trials.count; i++) {
        double value = measure->of(&trials.entries[i]);
        if (isnan(value)) continue;
        series.values[trials.entries[i].observation->subject] += value;
        counts[trials.entries[i].observation->subject]++;
    }
    for (size_t s = 0; s < subjects; s++)
        series.values[s] = counts[s] > 0 ? series.values[s] / counts[s] : NAN;
    free(counts);
    return series;
}

static Estimate estimate_over_trials(Series series, const Measure *measure) {
    Estimate estimate = stats_mean(series.values, series.count);
    if (measure->is_percent && estimate.n > 0) {
        size_t hits = (size_t)lround(estimate.mean / 100 * (double)estimate.n);
        Estimate share = stats_proportion(hits, estimate.n);
        estimate.low = 100 * share.low;
        estimate.high = 100 * share.high;
    } else if (estimate.n < FEWEST_TRIALS_FOR_AN_INTERVAL) {
        estimate.low = estimate.high = NAN;
    }
    return estimate;
}

// Subjects are centred within the rows that they all saw.
static void estimate_group(Panel *panel, size_t group) {
    const Grouping *grouping = panel->breakdown->grouping;
    size_t subjects = panel->breakdown->cohort->subject_count, count = 0;
    size_t members[GROUPING_ROW_LIMIT];
    Estimate estimates[GROUPING_ROW_LIMIT];
    double *values = NEW(double, grouping->count *subjects);
    for (size_t row = 0; row < grouping->count; row++) {
        if (grouping->rows[row].group != group) continue;
        memcpy(values + count * subjects, panel->series[row].values, subjects * sizeof *values);
        members[count++] = row;
    }
    stats_within_subjects(values, count, subjects, estimates);
    for (size_t i = 0; i < count; i++) panel->estimates[members[i]] = estimates[i];
    free(values);
}

static Difference difference_of(const Panel *panel, size_t row) {
    size_t reference = panel->breakdown->grouping->rows[row].reference;
    Series a = panel->series[row], b = panel->series[reference];
    if (reference == row) return stats_untested(0, NAN);
    if (breakdown_is_paired(panel->breakdown, row))
        return stats_paired(a.values, b.values, a.count);
    Difference difference = stats_welch(a.values, a.count, b.values, b.count);
    const Estimate *x = &panel->estimates[row], *y = &panel->estimates[reference];
    bool too_few = x->n < FEWEST_TRIALS_FOR_AN_INTERVAL || y->n < FEWEST_TRIALS_FOR_AN_INTERVAL;
    // A t test does not suit one subject's rights and wrongs.
    if (panel->breakdown->cohort->subject_count == 1 && (too_few || panel->measure->is_percent))
        return stats_untested(difference.n, difference.mean);
    return difference;
}

static void keep_possible(Estimate *estimate, const Measure *measure) {
    estimate->mean = clamp(estimate->mean, measure->low, measure->high);
    estimate->low = clamp(estimate->low, measure->low, measure->high);
    estimate->high = clamp(estimate->high, measure->low, measure->high);
    // Identical values, such as all timeouts, are no proof that there is no error.
    if (!(estimate->high - estimate->low > STATS_NO_SPREAD)) estimate->low = estimate->high = NAN;
}

Panel breakdown_panel(Arena *arena, const Breakdown *breakdown, const Measure *measure, Side side) {
    size_t rows = breakdown->grouping->count, subjects = breakdown->cohort->subject_count;
    Panel panel = {.breakdown = breakdown,
                   .measure = measure,
                   .side = side,
                   .series = ARENA_NEW(arena, Series, rows),
                   .estimates = ARENA_NEW(arena, Estimate, rows),
                   .differences = ARENA_NEW(arena, Difference, rows)};
    bool over_trials = subjects == 1 && !measure->is_per_track;
    for (size_t row = 0; row < rows; row++) {
        TrialSet trials = breakdown_trials(breakdown, row, side);
        panel.series[row] = over_trials ? trial_values(arena, trials, measure)
                                        : subject_means(arena, trials, measure, subjects);
    }
    for (size_t row = 0; row < rows; row++) {
        if (over_trials)
            panel.estimates[row] = estimate_over_trials(panel.series[row], measure);
        else if (breakdown->grouping->rows[row].group == row) // a group's first row
            estimate_group(&panel, row);
    }
    for (size_t row = 0; row < rows; row++) {
        keep_possible(&panel.estimates[row], measure);
        panel.differences[row] = difference_of(&panel, row);
    }
    stats_holm(panel.differences, rows);
    return panel;
}
