// A maximum-likelihood fit of the chance of an answer against a stimulus level:
//
//   P(x) = floor + (1 - lapse - floor) F(slope (x - threshold) + z),
//
// where z makes P(threshold) the criterion. With x the logarithm of the level, Gumbel's F gives a
// Weibull function whose shape is `slope`. A level of 0 is then an x of -INFINITY.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "stats/noncentral.h"

#define PSYCHOMETRIC_LAPSE 0.02

typedef struct {
    enum { SHAPE_GUMBEL, SHAPE_NORMAL } shape;
    double floor, criterion;
} PsychometricModel;

typedef struct {
    double x;
    double right, count;
} PsychometricPoint;

typedef struct {
    PsychometricModel model;
    bool found;     // the level matters: the curve beats a flat line at p < 0.05
    bool is_step;   // the levels are too far apart to show the slope
    bool is_inside; // it is found, and its threshold lies among the levels shown
    double threshold;
    double slope; // negative when higher is harder
} Psychometric;

// A subject who has not seen the change either guesses or waits. Half of the guesses are wrong,
// so timeouts and the wrong answers that are not lapses tell how often such a trial comes out
// right.
double psychometric_floor(double right, double wrong, double timeouts);
// `points` are in order of x.
Psychometric psychometric_fit(const PsychometricPoint *points, size_t count,
                              PsychometricModel model);
// 95% intervals by profile likelihood, of a fit that is_inside. An end that the data leave open is
// NAN. Steepness is the slope's size.
Interval psychometric_threshold_interval(const Psychometric *fit, const PsychometricPoint *points,
                                         size_t count);
Interval psychometric_steepness_interval(const Psychometric *fit, const PsychometricPoint *points,
                                         size_t count);
double psychometric_at(const Psychometric *fit, double x);
