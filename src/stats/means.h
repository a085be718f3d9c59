// Means, 95% intervals and tests. Whatever the data cannot give is NAN, and NAN values are missing.
#pragma once

#include <stddef.h>

#include "stats/noncentral.h"

#define STATS_ALPHA 0.05
#define STATS_NO_SPREAD 1e-9 // less than this is rounding error

typedef struct {
    size_t n;
    double mean, sd;
    double low, high;
} Estimate;

typedef struct {
    size_t n; // pairs, or both groups together
    double mean, low, high;
    double sd; // of paired differences; else NAN
    double t, df, p;
    double p_holm; // p itself, until stats_holm puts it in a family
    double effect; // Cohen's dz for pairs, Hedges' g for groups
    Interval effect_interval;
} Difference;

// With Student's interval.
Estimate stats_mean(const double *values, size_t count);
// With Wilson's interval.
Estimate stats_proportion(size_t hits, size_t count);

// `values` is [condition][subject]. Gives half the width of each condition's Cousineau-Morey
// interval. Where cells are missing, the correction follows the degrees of freedom of the model
// subject + condition.
void stats_within_subjects(const double *values, size_t conditions, size_t subjects,
                           double *half_widths);

Difference stats_untested(size_t n, double mean);
Difference stats_against_zero(const double *values, size_t count);
// Both are a - b.
Difference stats_paired(const double *a, const double *b, size_t count);
Difference stats_welch(const double *a, size_t a_count, const double *b, size_t b_count);
void stats_holm(Difference *const *family, size_t count);
