#include "stats/means.h"

#include <math.h>

#include <gsl/gsl_cdf.h>

#include "base/memory.h"

static double half_width(double standard_error, double df) {
    return df > 0 ? gsl_cdf_tdist_Pinv(0.975, df) * standard_error : NAN;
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

static Estimate with_interval(Estimate estimate, double widening) {
    double n = (double)estimate.n;
    double half = widening * half_width(estimate.sd / sqrt(n), n - 1);
    estimate.low = estimate.mean - half;
    estimate.high = estimate.mean + half;
    return estimate;
}

Estimate stats_mean(const double *values, size_t count) {
    return with_interval(moments(values, count), 1);
}

Estimate stats_proportion(size_t hits, size_t count) {
    if (count == 0) return moments(NULL, 0);
    double n = (double)count, share = (double)hits / n, z = gsl_cdf_ugaussian_Pinv(0.975);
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

// The mean of all that was taken from the subjects: each counts once, however many cells they have.
static double mean_offset(const double *values, const double *centred, size_t conditions,
                          size_t subjects, size_t present) {
    double sum = 0;
    for (size_t s = 0; s < subjects; s++) {
        size_t i = s;
        while (i < conditions * subjects && isnan(values[i])) i += subjects;
        if (i < conditions * subjects) sum += values[i] - centred[i];
    }
    return sum / (double)present;
}

void stats_within_subjects(const double *values, size_t conditions, size_t subjects,
                           Estimate *estimates) {
    double *centred = NEW(double, conditions *subjects);
    for (size_t i = 0; i < conditions * subjects; i++) centred[i] = values[i];
    size_t present = normalise(centred, conditions, subjects, estimates);
    double offset = mean_offset(values, centred, conditions, subjects, present);

    // For complete data the ratio of these two is Morey's C / (C - 1).
    double df_before = 0;
    for (size_t c = 0; c < conditions; c++) df_before += fmax((double)estimates[c].n - 1, 0);
    double df_after = df_before - ((double)present - 1);
    for (size_t c = 0; c < conditions; c++) {
        Estimate plain = stats_mean(values + c * subjects, subjects);
        estimates[c].mean += offset;
        estimates[c] =
            df_after > 0 ? with_interval(estimates[c], sqrt(df_before / df_after)) : plain;
        estimates[c].sd = plain.sd;
    }
    free(centred);
}

Difference stats_untested(size_t n, double mean) {
    return (Difference){n, mean, NAN, NAN, NAN, NAN, NAN, NAN};
}

static Difference test(size_t n, double mean, double standard_error, double df, double effect) {
    if (!(standard_error > STATS_NO_SPREAD)) return stats_untested(n, mean);
    double half = half_width(standard_error, df), t = mean / standard_error;
    return (Difference){
        n, mean, mean - half, mean + half, t, df, 2 * gsl_cdf_tdist_Q(fabs(t), df), effect};
}

Difference stats_paired(const double *a, const double *b, size_t count) {
    double *differences = NEW(double, count);
    for (size_t i = 0; i < count; i++) differences[i] = a[i] - b[i];
    Estimate d = moments(differences, count);
    free(differences);
    return test(d.n, d.mean, d.sd / sqrt((double)d.n), (double)d.n - 1, d.mean / d.sd);
}

Difference stats_welch(const double *a, size_t a_count, const double *b, size_t b_count) {
    Estimate x = moments(a, a_count), y = moments(b, b_count);
    double nx = (double)x.n, ny = (double)y.n, vx = x.sd * x.sd / nx, vy = y.sd * y.sd / ny;
    double df = (vx + vy) * (vx + vy) / (vx * vx / (nx - 1) + vy * vy / (ny - 1));
    double pooled_df = nx + ny - 2;
    double pooled_sd = sqrt(((nx - 1) * x.sd * x.sd + (ny - 1) * y.sd * y.sd) / pooled_df);
    double g = (x.mean - y.mean) / pooled_sd * (1 - 3 / (4 * pooled_df - 1));
    return test(x.n + y.n, x.mean - y.mean, sqrt(vx + vy), df, g);
}

static int by_p(const void *a, const void *b) {
    double x = (*(Difference *const *)a)->p, y = (*(Difference *const *)b)->p;
    return (x > y) - (x < y);
}

void stats_holm(Difference *differences, size_t count) {
    Difference **tested = NEW(Difference *, count);
    size_t n = 0;
    for (size_t i = 0; i < count; i++)
        if (!isnan(differences[i].p)) tested[n++] = &differences[i];
    qsort(tested, n, sizeof(Difference *), by_p);
    double highest = 0;
    for (size_t i = 0; i < n; i++) {
        highest = fmax(highest, fmin(tested[i]->p * (double)(n - i), 1));
        tested[i]->p = highest;
    }
    free(tested);
}
