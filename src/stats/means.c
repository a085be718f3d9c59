#include "stats/means.h"

#include <math.h>

#include "base/memory.h"
#include "stats/numerics.h"

static double half_width(double standard_error, double df) {
    return df > 0 ? student_quantile(0.975, df) * standard_error : NAN;
}

static Estimate moments(const double *values, size_t count) {
    Estimate estimate = {.low = NAN, .high = NAN};
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        if (isnan(values[i])) continue;
        double step = values[i] - estimate.mean;
        estimate.mean += step / (double)++estimate.n;
        squares += step * (values[i] - estimate.mean);
    }
    if (estimate.n == 0) estimate.mean = NAN;
    estimate.sd = estimate.n > 1 ? sqrt(squares / (double)(estimate.n - 1)) : NAN;
    return estimate;
}

Estimate stats_mean(const double *values, size_t count) {
    Estimate estimate = moments(values, count);
    double n = (double)estimate.n, half = half_width(estimate.sd / sqrt(n), n - 1);
    estimate.low = estimate.mean - half;
    estimate.high = estimate.mean + half;
    return estimate;
}

Estimate stats_proportion(size_t hits, size_t count) {
    if (count == 0) return moments(NULL, 0);
    double n = (double)count, share = (double)hits / n, z = normal_quantile(0.975);
    double middle = share + z * z / (2 * n), shrink = 1 + z * z / n;
    double half = z * sqrt(share * (1 - share) / n + z * z / (4 * n * n));
    return (Estimate){count, share, sqrt(share * (1 - share)), (middle - half) / shrink,
                      (middle + half) / shrink};
}

// Takes from each subject's values their mean distance from the condition means. Returns the
// largest such shift, and counts the subjects who have any value.
static double centre_subjects(double *values, size_t conditions, size_t subjects,
                              const Estimate *means, size_t *present) {
    double largest = 0;
    *present = 0;
    for (size_t s = 0; s < subjects; s++) {
        double sum = 0, n = 0;
        for (size_t c = 0; c < conditions; c++) {
            if (isnan(values[c * subjects + s])) continue;
            sum += values[c * subjects + s] - means[c].mean;
            n++;
        }
        if (n == 0) continue;
        ++*present;
        for (size_t c = 0; c < conditions; c++) values[c * subjects + s] -= sum / n;
        largest = fmax(largest, fabs(sum / n));
    }
    return largest;
}

// Alternating means converge on least squares, and complete data need just one round. Returns the
// number of subjects who have any value.
static size_t normalise(double *values, size_t conditions, size_t subjects, Estimate *estimates) {
    size_t present = 0;
    for (int round = 0; round < 1000; round++) {
        for (size_t c = 0; c < conditions; c++)
            estimates[c] = moments(values + c * subjects, subjects);
        if (centre_subjects(values, conditions, subjects, estimates, &present) < 1e-12) break;
    }
    return present;
}

void stats_within_subjects(const double *values, size_t conditions, size_t subjects,
                           double *half_widths) {
    double *centred = NEW(double, conditions *subjects);
    Estimate *estimates = NEW(Estimate, conditions);
    for (size_t i = 0; i < conditions * subjects; i++) centred[i] = values[i];
    size_t present = normalise(centred, conditions, subjects, estimates);

    // For complete data the ratio of these two is Morey's C / (C - 1).
    double df_before = 0;
    for (size_t c = 0; c < conditions; c++) df_before += fmax((double)estimates[c].n - 1, 0);
    double df_after = df_before - ((double)present - 1);
    for (size_t c = 0; c < conditions; c++) {
        double n = (double)estimates[c].n, half = half_width(estimates[c].sd / sqrt(n), n - 1);
        half_widths[c] = df_after > 0 ? sqrt(df_before / df_after) * half : NAN;
    }
    free(estimates);
    free(centred);
}

Difference stats_untested(size_t n, double mean) {
    return (Difference){n, mean, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, {NAN, NAN}};
}

static Difference test(size_t n, double mean, double standard_error, double df) {
    Difference difference = stats_untested(n, mean);
    if (!(standard_error > STATS_NO_SPREAD)) return difference;
    difference.low = mean - half_width(standard_error, df);
    difference.high = mean + half_width(standard_error, df);
    difference.t = mean / standard_error;
    difference.df = df;
    difference.p = difference.p_holm = 2 * student_above(fabs(difference.t), df);
    return difference;
}

// An effect size is a t statistic times a constant, and so are the ends of its interval.
static Difference with_effect(Difference difference, double t, double df, double per_t) {
    if (isnan(difference.p)) return difference;
    Interval noncentrality = noncentral_t_interval(t, df);
    difference.effect = per_t * t;
    difference.effect_interval = (Interval){per_t * noncentrality.low, per_t * noncentrality.high};
    return difference;
}

Difference stats_against_zero(const double *values, size_t count) {
    Estimate own = moments(values, count);
    double n = (double)own.n;
    Difference difference = test(own.n, own.mean, own.sd / sqrt(n), n - 1);
    difference.sd = own.sd;
    return with_effect(difference, difference.t, n - 1, 1 / sqrt(n));
}

Difference stats_paired(const double *a, const double *b, size_t count) {
    double *differences = NEW(double, count);
    for (size_t i = 0; i < count; i++) differences[i] = a[i] - b[i];
    Difference difference = stats_against_zero(differences, count);
    free(differences);
    return difference;
}

Difference stats_welch(const double *a, size_t a_count, const double *b, size_t b_count) {
    Estimate x = moments(a, a_count), y = moments(b, b_count);
    double nx = (double)x.n, ny = (double)y.n, vx = x.sd * x.sd / nx, vy = y.sd * y.sd / ny;
    double df = (vx + vy) * (vx + vy) / (vx * vx / (nx - 1) + vy * vy / (ny - 1));
    double pooled_df = nx + ny - 2, scale = sqrt(1 / nx + 1 / ny);
    double pooled_sd = sqrt(((nx - 1) * x.sd * x.sd + (ny - 1) * y.sd * y.sd) / pooled_df);
    double hedges_correction = 1 - 3 / (4 * pooled_df - 1);
    return with_effect(test(x.n + y.n, x.mean - y.mean, sqrt(vx + vy), df),
                       (x.mean - y.mean) / (pooled_sd * scale), pooled_df,
                       scale * hedges_correction);
}

static int by_p(const void *a, const void *b) {
    double x = (*(Difference *const *)a)->p, y = (*(Difference *const *)b)->p;
    return (x > y) - (x < y);
}

void stats_holm(Difference *const *family, size_t count) {
    Difference **tested = NEW(Difference *, count);
    size_t n = 0;
    for (size_t i = 0; i < count; i++)
        if (!isnan(family[i]->p)) tested[n++] = family[i];
    qsort(tested, n, sizeof(Difference *), by_p);
    double highest = 0;
    for (size_t i = 0; i < n; i++)
        tested[i]->p_holm = highest = fmax(highest, fmin(tested[i]->p * (double)(n - i), 1));
    free(tested);
}
