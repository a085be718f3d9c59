// Means, 95% intervals and tests. Whatever the data cannot give is NAN, and NAN values are missing.
#pragma once

#include <stddef.h>

#define STATS_NO_SPREAD 1e-9 // less than this is rounding error

typedef struct {
    size_t n;
    double mean, sd;
    double low, high;
} Estimate;

typedef struct {
    size_t n; // pairs, or both groups together
    double mean, low, high;
    double t, df, p;
    double effect; // Cohen's dz for pairs, Hedges' g for groups
} Difference;

// With Student's interval.
Estimate stats_mean(const double *values, size_t count);
// With Wilson's interval.
Estimate stats_proportion(size_t hits, size_t count);

// `values` is [condition][subject]. Gives each condition's mean with its Cousineau-Morey interval.
// Where cells are missing these are the least-squares means of subject + condition, and the
// correction follows that model's degrees of freedom. With none left, intervals are Student's.
void stats_within_subjects(const double *values, size_t conditions, size_t subjects,
                           Estimate *estimates);

Difference stats_untested(size_t n, double mean);
// Both are a - b.
Difference stats_paired(const double *a, const double *b, size_t count);
Difference stats_welch(const double *a, size_t a_count, const double *b, size_t b_count);
// Replaces each p with its Holm-adjusted value.
void stats_holm(Difference *differences, size_t count);
