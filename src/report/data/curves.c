#include "report/data/curves.h"

#include "base/maths.h"
#include "stats/numerics.h"

static const double RIGHT_CRITERION = 0.8;

static double level_of(const CurveDef *def, const Observation *trial) {
    const Dimension *d = def->dimension;
    return d ? d->numbers[dimension_place_of(d, trial)] : def->level_of(trial);
}

bool curve_def_measure(CurveDef *def, const Cohort *cohort, bool may_be_logarithmic) {
    bool has_middle = false;
    def->low = INFINITY;
    def->high = -INFINITY;
    for (size_t i = 0; i < cohort->count; i++) {
        const Observation *trial = &cohort->observations[i];
        double x = level_of(def, trial);
        if ((trial->direction == DIRECTION_NONE && def->first != SIDE_ALL) || !isfinite(x))
            continue;
        has_middle |= def->low < def->high && x != def->low && x != def->high;
        def->low = fmin(def->low, x);
        def->high = fmax(def->high, x);
    }
    def->is_logarithmic =
        may_be_logarithmic && (def->finds_equality ? def->low > 0 : def->low >= 0);
    return has_middle;
}

bool curve_def_draws_logarithms(const CurveDef *def) {
    return def->is_logarithmic && def->low > 0;
}

static double drawn_x(const CurveDef *def, double level) {
    return curve_def_draws_logarithms(def) ? log10(level) : level;
}

static double fitted_x(const CurveDef *def, double x) {
    return def->is_logarithmic && !curve_def_draws_logarithms(def) ? log10(x) : x;
}

// Each bin sits at the mean of its levels, so one that holds a single level loses nothing.
size_t curve_points(const CurveDef *def, TrialSet set, size_t bin_count,
                    PsychometricPoint *points) {
    for (size_t bin = 0; bin < bin_count; bin++) points[bin] = (PsychometricPoint){0};
    double low = drawn_x(def, def->low), range = drawn_x(def, def->high) - low;
    for (size_t i = 0; i < set.count; i++) {
        TrackAnswer answer = set.trials[i]->answer;
        double score = answer == ANSWER_NONE ? def->timeout_score : answer == ANSWER_RIGHT;
        if (def->score_of) score = def->score_of(set.trials[i]);
        double x = drawn_x(def, level_of(def, set.trials[i]));
        if (!isfinite(x) || isnan(score)) continue;
        double place = range > 0 ? clamp((x - low) / range, 0, 1) : 0;
        PsychometricPoint *point = &points[lround(place * (double)(bin_count - 1))];
        point->x += (x - point->x) / ++point->count;
        point->right += score;
    }
    size_t count = 0;
    for (size_t bin = 0; bin < bin_count; bin++)
        if (points[bin].count > 0) points[count++] = points[bin];
    return count;
}

double curve_chance_at(const CurveDef *def, const CurveFit *fit, double x) {
    return psychometric_at(&fit->curve, fitted_x(def, x));
}

static PsychometricModel model_for(const CurveDef *def, TrialSet set) {
    if (def->finds_equality) return (PsychometricModel){SHAPE_NORMAL, PSYCHOMETRIC_LAPSE, 0.5};
    size_t unguessed = def->timeout_score > 0 ? 0 : trial_set_count_of(set, OUTCOME_TIMEOUT);
    double floor =
        psychometric_floor((double)trial_set_count_of(set, OUTCOME_CORRECT),
                           (double)trial_set_count_of(set, OUTCOME_WRONG), (double)unguessed);
    return (PsychometricModel){SHAPE_GUMBEL, floor, RIGHT_CRITERION};
}

static double in_unit(const CurveDef *def, double x) {
    return def->is_logarithmic ? pow(10, x) : x;
}

static double just_noticeable(const CurveDef *def, double steepness) {
    double step = normal_quantile(0.75) / steepness;
    return def->is_logarithmic ? 100 * (pow(10, step) - 1) : step;
}

static CurveFit fit_trials(const CurveDef *def, TrialSet set, bool with_intervals) {
    PsychometricPoint points[CURVE_BIN_LIMIT];
    size_t count = curve_points(def, set, CURVE_BIN_LIMIT, points);
    for (size_t i = 0; i < count; i++) points[i].x = fitted_x(def, points[i].x);
    Psychometric curve = psychometric_fit(points, count, model_for(def, set));
    double slope = curve.found && !curve.is_step ? curve.slope : NAN;
    CurveFit fit = {.trial_count = set.count,
                    .curve = curve,
                    .threshold = curve.is_inside ? in_unit(def, curve.threshold) : NAN,
                    .slope = def->is_logarithmic ? slope / M_LN10 : slope,
                    .threshold_interval = {NAN, NAN},
                    .just_noticeable = curve.is_inside ? just_noticeable(def, fabs(slope)) : NAN,
                    .just_noticeable_interval = {NAN, NAN}};
    if (!with_intervals || !curve.is_inside) return fit;
    Interval x = psychometric_threshold_interval(&curve, points, count);
    fit.threshold_interval = (Interval){in_unit(def, x.low), in_unit(def, x.high)};
    if (!def->finds_equality) return fit;
    Interval steepness = psychometric_steepness_interval(&curve, points, count);
    fit.just_noticeable_interval =
        (Interval){just_noticeable(def, steepness.high), just_noticeable(def, steepness.low)};
    return fit;
}

static size_t index_of(const Curves *curves, size_t row, Side side) {
    return (side - curves->def.first) * curves->breakdown->grouping->count + row;
}

const Curves *curves_create(Arena *arena, const CurveDef *def, const Breakdown *breakdown) {
    size_t subjects = breakdown->cohort->subject_count;
    size_t count = (def->last - def->first + 1) * breakdown->grouping->count;
    Curves *curves = ARENA_NEW(arena, Curves, 1);
    *curves = (Curves){.def = *def,
                       .breakdown = breakdown,
                       .pooled = ARENA_NEW(arena, CurveFit, count),
                       .own = ARENA_NEW(arena, CurveFit, count * subjects)};
    for (Side side = def->first; side <= def->last; side++) {
        for (size_t row = 0; row < breakdown->grouping->count; row++) {
            size_t index = index_of(curves, row, side);
            curves->pooled[index] = fit_trials(def, breakdown_trials(breakdown, row, side), false);
            curves->any_found |= curves->pooled[index].curve.found;
            for (size_t s = 0; s < subjects; s++)
                curves->own[index * subjects + s] =
                    fit_trials(def, breakdown_subject_trials(arena, breakdown, row, side, s), true);
        }
    }
    return curves;
}

const CurveFit *curves_pooled(const Curves *curves, size_t row, Side side) {
    return &curves->pooled[index_of(curves, row, side)];
}

const CurveFit *curves_own(const Curves *curves, size_t row, Side side, size_t subject) {
    size_t subjects = curves->breakdown->cohort->subject_count;
    return &curves->own[index_of(curves, row, side) * subjects + subject];
}
