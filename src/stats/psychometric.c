#include "stats/psychometric.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_multimin.h>

#include "base/maths.h"

static const double STEEPEST = 4.5; // the logarithm of the slope, over the levels' range

typedef struct {
    const PsychometricPoint *points;
    size_t count;
    double floor;
    double sign;
} Problem;

double psychometric_floor(double right, double wrong, double timeouts) {
    double guessed_wrong = fmax(wrong - PSYCHOMETRIC_LAPSE * right, 0);
    return timeouts > 0 ? guessed_wrong / (2 * guessed_wrong + timeouts) : 0.5;
}

double psychometric_at(const Psychometric *fit, double x) {
    double seen = 1 - exp(-exp(fit->slope * (x - fit->middle)));
    return lerp(fit->floor, 1 - PSYCHOMETRIC_LAPSE, seen);
}

static double surprise(const PsychometricPoint *point, double chance) {
    chance = clamp(chance, 1e-12, 1 - 1e-12);
    return -point->right * log(chance) - (point->count - point->right) * log(1 - chance);
}

// The search runs in units of the levels' range, so that one start and one tolerance suit any data.
// Slopes are bounded, since data that jump from chance to perfect fit an infinite one.
static Psychometric curve_at(const Problem *problem, const gsl_vector *place) {
    double low = problem->points[isinf(problem->points[0].x) ? 1 : 0].x;
    double range = problem->points[problem->count - 1].x - low;
    return (Psychometric){.floor = problem->floor,
                          .middle = low + range * gsl_vector_get(place, 0),
                          .slope = problem->sign *
                                   exp(clamp(gsl_vector_get(place, 1), -3, STEEPEST)) / range};
}

// Two levels must lie on the slope to measure it.
static bool is_step(const Psychometric *fit, const PsychometricPoint *points, size_t count) {
    size_t on_slope = 0;
    for (size_t i = 0; i < count; i++) {
        double chance = psychometric_at(fit, points[i].x);
        on_slope += chance > fit->floor + 0.005 && chance < 1 - PSYCHOMETRIC_LAPSE - 0.005;
    }
    return on_slope < 2;
}

static double cost(const gsl_vector *place, void *context) {
    const Problem *problem = context;
    Psychometric curve = curve_at(problem, place);
    double sum = 0;
    for (size_t i = 0; i < problem->count; i++)
        sum += surprise(&problem->points[i], psychometric_at(&curve, problem->points[i].x));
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

// Returns the least cost found from this start.
static double search(Problem *problem, double start, Psychometric *curve) {
    double from[] = {start, 1.5}, steps[] = {0.2, 0.5};
    gsl_vector_view from_view = gsl_vector_view_array(from, 2);
    gsl_vector_view steps_view = gsl_vector_view_array(steps, 2);
    gsl_multimin_function function = {.f = cost, .n = 2, .params = problem};
    gsl_multimin_fminimizer *simplex =
        gsl_multimin_fminimizer_alloc(gsl_multimin_fminimizer_nmsimplex2, 2);
    gsl_multimin_fminimizer_set(simplex, &function, &from_view.vector, &steps_view.vector);
    for (int i = 0; i < 300 && gsl_multimin_fminimizer_size(simplex) > 1e-7; i++)
        if (gsl_multimin_fminimizer_iterate(simplex) != GSL_SUCCESS) break;
    *curve = curve_at(problem, simplex->x);
    double least = simplex->fval;
    gsl_multimin_fminimizer_free(simplex);
    return least;
}

Psychometric psychometric_fit(const PsychometricPoint *points, size_t count, double floor) {
    Psychometric best = {.threshold = NAN};
    if (count < 3) return best;
    double least = INFINITY;
    for (int start = 0; start < 6; start++) {
        Problem problem = {points, count, floor, start % 2 ? -1 : 1};
        Psychometric curve;
        double found = search(&problem, (start % 3 + 1) / 4.0, &curve);
        if (found < least) {
            least = found;
            best = curve;
        }
    }
    best.found = 2 * (flat_cost(points, count) - least) > gsl_cdf_chisq_Qinv(0.05, 1);
    best.is_step = is_step(&best, points, count);
    double seen = (PSYCHOMETRIC_CRITERION - floor) / (1 - PSYCHOMETRIC_LAPSE - floor);
    double threshold = best.middle + log(-log(1 - seen)) / best.slope;
    bool shown = threshold >= points[0].x && threshold <= points[count - 1].x;
    best.threshold = best.found && shown ? threshold : NAN;
    return best;
}
