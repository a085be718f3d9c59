#include "stats/psychometric.h"

#include <assert.h>

#include "base/maths.h"
#include "stats/numerics.h"

// A search runs over the threshold and the logarithm of the slope, both in units of the levels'
// range, so that one start and one tolerance suit any data. Slopes are bounded, since data that
// jump from chance to perfect fit an infinite one.
enum { THRESHOLD, LOG_SLOPE, PARAMETER_COUNT };
static const Interval BOUNDS[PARAMETER_COUNT] = {{-1, 2}, {-3, 4.5}};
static const double CHI_SQUARED_95 = 3.841458821; // with one degree of freedom

typedef struct {
    const PsychometricPoint *points;
    size_t count;
    PsychometricModel model;
    double sign, low, range;
    // Of a profile:
    int fixed;
    double place[PARAMETER_COUNT], limit;
} Problem;

double psychometric_floor(double right, double wrong, double timeouts) {
    double guessed_wrong = fmax(wrong - PSYCHOMETRIC_LAPSE * right, 0);
    return timeouts > 0 ? guessed_wrong / (2 * guessed_wrong + timeouts) : 0.5;
}

static double z_at_threshold(PsychometricModel model) {
    double seen = (model.criterion - model.floor) / (1 - PSYCHOMETRIC_LAPSE - model.floor);
    assert(seen > 0 && seen < 1);
    return model.shape == SHAPE_NORMAL ? normal_quantile(seen) : log(-log(1 - seen));
}

static double chance_at(PsychometricModel model, double z) {
    double seen = model.shape == SHAPE_NORMAL ? normal_below(z) : 1 - exp(-exp(z));
    return lerp(model.floor, 1 - PSYCHOMETRIC_LAPSE, seen);
}

double psychometric_at(const Psychometric *fit, double x) {
    return chance_at(fit->model, fit->slope * (x - fit->threshold) + z_at_threshold(fit->model));
}

static double surprise(const PsychometricPoint *point, double chance) {
    chance = clamp(chance, 1e-12, 1 - 1e-12);
    double wrong = point->count - point->right;
    return -(point->right > 0 ? point->right * log(chance) : 0) -
           (wrong > 0 ? wrong * log(1 - chance) : 0);
}

static Problem problem_of(const PsychometricPoint *points, size_t count, PsychometricModel model) {
    double low = points[isinf(points[0].x) ? 1 : 0].x;
    return (Problem){points, count, model, .low = low, .range = points[count - 1].x - low};
}

static Psychometric curve_at(const Problem *problem, const double *place) {
    double log_slope = clamp(place[LOG_SLOPE], BOUNDS[LOG_SLOPE].low, BOUNDS[LOG_SLOPE].high);
    return (Psychometric){.model = problem->model,
                          .threshold = problem->low + problem->range * place[THRESHOLD],
                          .slope = problem->sign * exp(log_slope) / problem->range};
}

static double cost(const double *place, void *context) {
    const Problem *problem = context;
    Psychometric curve = curve_at(problem, place);
    double sum = 0, z = z_at_threshold(problem->model);
    for (const PsychometricPoint *p = problem->points; p < problem->points + problem->count; p++)
        sum += surprise(p, chance_at(curve.model, curve.slope * (p->x - curve.threshold) + z));
    return sum;
}

static double flat_cost(const PsychometricPoint *points, size_t count) {
    PsychometricPoint all = {0};
    for (size_t i = 0; i < count; i++) {
        all.right += points[i].right;
        all.count += points[i].count;
    }
    return surprise(&all, all.right / all.count);
}

// Two levels must lie on the slope to measure it.
static bool is_step(const Psychometric *fit, const PsychometricPoint *points, size_t count) {
    size_t on_slope = 0;
    for (size_t i = 0; i < count; i++) {
        double chance = psychometric_at(fit, points[i].x);
        on_slope += chance > fit->model.floor + 0.005 && chance < 1 - PSYCHOMETRIC_LAPSE - 0.005;
    }
    return on_slope < 2;
}

// Lapses give the likelihood more than one peak, so the search starts at the best of a grid.
static double find_start(Problem *problem, double *place) {
    enum { THRESHOLDS = 8, SLOPES = 4 };
    double least = INFINITY, sign = 1;
    for (int i = 0; i < 2 * THRESHOLDS * SLOPES; i++) {
        double at[] = {(i / 2 % THRESHOLDS + 0.5) / THRESHOLDS, 0.5 + (int)(i / 2 / THRESHOLDS)};
        problem->sign = i % 2 ? -1 : 1;
        double found = cost(at, problem);
        if (found >= least) continue;
        least = found;
        sign = problem->sign;
        place[THRESHOLD] = at[THRESHOLD];
        place[LOG_SLOPE] = at[LOG_SLOPE];
    }
    return sign;
}

Psychometric psychometric_fit(const PsychometricPoint *points, size_t count,
                              PsychometricModel model) {
    if (count < 3) return (Psychometric){.model = model, .threshold = NAN, .slope = NAN};
    Problem problem = problem_of(points, count, model);
    double place[PARAMETER_COUNT] = {0};
    problem.sign = find_start(&problem, place);
    double least = numerics_minimum(cost, &problem, PARAMETER_COUNT, place, (double[]){0.1, 0.4});
    Psychometric fit = curve_at(&problem, place);
    fit.found = 2 * (flat_cost(points, count) - least) > CHI_SQUARED_95;
    fit.is_step = is_step(&fit, points, count);
    fit.is_inside =
        fit.found && fit.threshold >= points[0].x && fit.threshold <= points[count - 1].x;
    return fit;
}

static double cost_with(Problem *problem, double free_value) {
    problem->place[1 - problem->fixed] = free_value;
    return cost(problem->place, problem);
}

// How far the least cost with one parameter at `value` lies above the interval's limit. The other
// is found on a grid, which is then narrowed round its best point.
static double profile_excess(double value, void *context) {
    enum { GRID = 24, HALVINGS = 9 };
    Problem *problem = context;
    problem->place[problem->fixed] = value;
    Interval bounds = BOUNDS[1 - problem->fixed];
    double step = (bounds.high - bounds.low) / GRID, best = 0, least = INFINITY;
    for (int i = 0; i <= GRID; i++) {
        double found = cost_with(problem, bounds.low + i * step);
        if (found < least) best = bounds.low + i * step;
        least = fmin(least, found);
    }
    for (int i = 0; i < HALVINGS; i++) {
        step /= 2;
        double below = cost_with(problem, best - step), above = cost_with(problem, best + step);
        if (fmin(below, above) < least) best += below < above ? -step : step;
        least = fmin(least, fmin(below, above));
    }
    return least - problem->limit;
}

static Interval profile(Problem *problem, const Psychometric *fit, int parameter) {
    assert(fit->is_inside);
    double best[] = {(fit->threshold - problem->low) / problem->range,
                     log(fabs(fit->slope) * problem->range)};
    problem->sign = copysign(1, fit->slope);
    problem->limit = cost(best, problem) + CHI_SQUARED_95 / 2;
    problem->fixed = parameter;
    Function excess = {profile_excess, problem};
    return (Interval){numerics_root(excess, BOUNDS[parameter].low, best[parameter]),
                      numerics_root(excess, best[parameter], BOUNDS[parameter].high)};
}

Interval psychometric_threshold_interval(const Psychometric *fit, const PsychometricPoint *points,
                                         size_t count) {
    Problem problem = problem_of(points, count, fit->model);
    Interval found = profile(&problem, fit, THRESHOLD);
    return (Interval){problem.low + problem.range * found.low,
                      problem.low + problem.range * found.high};
}

Interval psychometric_steepness_interval(const Psychometric *fit, const PsychometricPoint *points,
                                         size_t count) {
    Problem problem = problem_of(points, count, fit->model);
    Interval found = profile(&problem, fit, LOG_SLOPE);
    return (Interval){exp(found.low) / problem.range, exp(found.high) / problem.range};
}
