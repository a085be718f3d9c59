// Factorial analysis of variance with any mix of factors within and between subjects. Sums of
// squares are of type III, so groups of unequal size weigh the same.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/arena.h"
#include "stats/noncentral.h"

typedef struct {
    size_t level_count; // at least 2
    bool between;
} AnovaFactor;

typedef struct {
    uint32_t factors; // bit i stands for factor i
    double df1, df2;  // uncorrected
    double f;         // NAN where the subjects do not vary
    double epsilon;   // Greenhouse and Geisser's; 1 where sphericity cannot fail
    double p;         // with both degrees of freedom times epsilon
    double partial_eta2;
    Interval eta2_interval;
} AnovaEffect;

typedef struct {
    size_t subject_count; // those with a value in every cell of one group, and in no other
    size_t effect_count;  // 0 when they are too few
    AnovaEffect *effects; // main effects first
} Anova;

// `values` is [cell][subject], with NAN for missing. The last factor changes fastest.
Anova anova_fit(Arena *arena, const AnovaFactor *factors, size_t factor_count, const double *values,
                size_t subjects);
