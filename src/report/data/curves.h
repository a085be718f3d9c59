// Psychometric functions through a breakdown's trials: each subject's, and one for all together.
#pragma once

#include "report/data/breakdown.h"
#include "stats/psychometric.h"

enum { CURVE_BIN_LIMIT = 512 };

// What is fitted against what.
typedef struct {
    const char *parameter;                        // as the protocol names it
    const Dimension *dimension;                   // that gives each trial's level, or else:
    double (*level_of)(const Observation *trial); // in the parameter's unit
    bool finds_equality;  // a cumulative normal through 50%; else a Weibull function through 80%
    double timeout_score; // as a share of a right answer
    double (*score_of)(const Observation *trial); // 1, 0 or NAN, in place of right and wrong
    Side first, last;

    // Set by curve_def_measure:
    double low, high;    // of the levels shown
    bool is_logarithmic; // fits are against log10 of the level
} CurveDef;

typedef struct {
    size_t trial_count;
    Psychometric curve;
    // In the parameter's unit. Each is NAN where the data do not give it.
    double threshold, slope;
    Interval threshold_interval;
    // Of a point of equality: from 50% to 75%, in the unit or on a log scale in percent.
    double just_noticeable;
    Interval just_noticeable_interval;
} CurveFit;

typedef struct {
    CurveDef def;
    const Breakdown *breakdown;
    CurveFit *pooled, *own;
    bool any_found;
} Curves;

// False unless three or more levels were shown.
bool curve_def_measure(CurveDef *def, const Cohort *cohort, bool may_be_logarithmic);
// Whether figures have a log scale, which they cannot with a level of 0.
bool curve_def_draws_logarithms(const CurveDef *def);
// The trials in at most `bin_count` points, whose x is as drawn. Returns how many.
size_t curve_points(const CurveDef *def, TrialSet set, size_t bin_count, PsychometricPoint *points);
double curve_chance_at(const CurveDef *def, const CurveFit *fit, double drawn_x);

const Curves *curves_create(Arena *arena, const CurveDef *def, const Breakdown *breakdown);
const CurveFit *curves_pooled(const Curves *curves, size_t row, Side side);
const CurveFit *curves_own(const Curves *curves, size_t row, Side side, size_t subject);
