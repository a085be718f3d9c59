#include "report/tasks/magnitude/magnitude.h"

#include "stats/line.h"

static double answer(const Observation *trial) {
    return ((const MagnitudeDetail *)trial->detail)->answer;
}

static double truth(const Observation *trial) {
    return ((const MagnitudeDetail *)trial->detail)->truth;
}

static double error(const Observation *trial) {
    return answer(trial) - truth(trial);
}

static double log_ratio(const Observation *trial) {
    return log10(answer(trial) / truth(trial));
}

// On logarithms, a straight line is the power law.
static LineFit fit_line(const SubjectTrials *own) {
    const Magnitudes *how = own->measure->context;
    LineFit line = {0};
    for (size_t i = 0; i < own->trials.count; i++) {
        double x = how->has_truth ? truth(own->trials.trials[i]) : 0;
        double y = answer(own->trials.trials[i]);
        line_add(&line, how->is_positive ? log(x) : x, how->is_positive ? log(y) : y);
    }
    return line;
}

static double slope(const SubjectTrials *own) {
    LineFit line = fit_line(own);
    return line_slope(&line);
}

static double level(const SubjectTrials *own) {
    LineFit line = fit_line(own);
    return line_at(&line, 0) / (own->measure->logarithmic ? M_LN10 : 1);
}

static double spread(const SubjectTrials *own) {
    const Magnitudes *how = own->measure->context;
    LineFit line = fit_line(own);
    return (how->is_positive ? 100 : 1) * line_residual_sd(&line);
}

static void survey(Magnitudes *own, const Cohort *cohort) {
    bool positive = true;
    for (const Observation *o = cohort->observations; o < cohort->observations + cohort->count;
         o++) {
        own->has_truth |= !isnan(truth(o));
        if (!isnan(answer(o)) && outcome_completes(o->attempt.outcome))
            positive &= !(answer(o) <= 0 || truth(o) <= 0);
    }
    own->is_positive = own->has_truth && positive;
}

static const Comparison *compare(Chapter *chapter, Measure measure) {
    measure.context = chapter->own;
    return chapter_compare(chapter, &measure, SIDE_ALL, SIDE_ALL);
}

static void compare_with_truth(Chapter *chapter, Magnitudes *own, const char *error_key) {
    own->error =
        compare(chapter, (Measure){error_key, "error", own->unit, own->decimals, MEASURE_UNBOUNDED,
                                   .of_trial = error,
                                   .in_r = arena_printf(chapter->arena, "%s - %s", own->answer_in_r,
                                                        own->truth_in_r)});
    if (!own->is_positive) {
        own->slope = compare(
            chapter, (Measure){"slope", "slope", "", 2, MEASURE_UNBOUNDED, .of_subject = slope});
        own->level = compare(chapter, (Measure){"intercept", "intercept", own->unit, own->decimals,
                                                MEASURE_UNBOUNDED, .of_subject = level});
        return;
    }
    own->ratio =
        compare(chapter, (Measure){"ratio", "ratio to the truth", "", MEASURE_UNBOUNDED,
                                   .logarithmic = true, .of_trial = log_ratio,
                                   .in_r = arena_printf(chapter->arena, "log10(%s / %s)",
                                                        own->answer_in_r, own->truth_in_r)});
    own->slope = compare(
        chapter, (Measure){"exponent", "exponent", "", 2, MEASURE_UNBOUNDED, .of_subject = slope});
    own->level = compare(chapter, (Measure){"coefficient", "coefficient", "", MEASURE_UNBOUNDED,
                                            .logarithmic = true, .of_subject = level});
}

const Magnitudes *magnitude_analyse(Chapter *chapter, Magnitudes names, const char *error_key) {
    Magnitudes *own = ARENA_NEW(chapter->arena, Magnitudes, 1);
    *own = names;
    chapter->own = own;
    survey(own, chapter->cohort);
    own->answer = compare(chapter, (Measure){"answer", own->answer_name, own->unit, own->decimals,
                                             MEASURE_UNBOUNDED, .of_trial = answer,
                                             .in_r = own->answer_in_r});
    own->spread = compare(chapter, (Measure){own->is_positive ? "spread_percent" : "spread",
                                             "spread", own->is_positive ? "%" : own->unit,
                                             own->is_positive ? 1 : own->decimals, .high = INFINITY,
                                             .of_subject = spread});
    if (own->has_truth) compare_with_truth(chapter, own, error_key);
    if (own->ratio) chapter_add_overview(chapter, own->ratio);
    chapter_add_overview(chapter, own->has_truth ? own->error : own->answer);
    caution_of_unanswered(chapter);
    return own;
}

const char *magnitude_aside(const Chapter *chapter, Side side, size_t row) {
    (void)side;
    const Magnitudes *own = chapter->own;
    Arena *arena = chapter->arena;
    if (isnan(own->spread->panels[0].estimates[row].mean)) return NULL;
    const char *text =
        arena_printf(arena, "spread %s", comparison_mean_text(arena, own->spread, 0, row));
    if (!own->slope || isnan(own->slope->panels[0].estimates[row].mean)) return text;
    return arena_printf(arena, "%s, %s %s", text, own->slope->measure->name,
                        comparison_mean_text(arena, own->slope, 0, row));
}

void magnitude_describe_measures(const Chapter *chapter, Buffer *text) {
    const Magnitudes *own = chapter->own;
    if (!own->answer->has_values) return;
    if (!own->has_truth)
        buffer_add(text, "We took the mean and the standard deviation of each subject's answers in "
                         "each condition. ");
    else if (own->is_positive)
        buffer_add(text,
                   "For each subject and condition, bias was the mean error and the geometric "
                   "mean ratio of the answer to the truth. A power law was fitted by least "
                   "squares on the logarithms, and spread was the residual standard deviation "
                   "of the natural logarithms, times 100. ");
    else
        buffer_add(text, "For each subject and condition, bias was the mean error, and spread was "
                         "the residual standard deviation about a least-squares line. ");
    size_t timeouts = chapter->cohort->tally.outcomes[OUTCOME_TIMEOUT];
    if (timeouts > 0)
        buffer_printf(text, "We left out %s without an answer. ",
                      wording_count(chapter->arena, timeouts, "trial"));
}
