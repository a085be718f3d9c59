// A maximum-likelihood fit of the chance of a right answer against a stimulus level:
//
//   P(x) = floor + (1 - lapse - floor) (1 - exp(-exp(slope (x - middle))))
//
// With x the logarithm of the level, this is a Weibull function whose shape is `slope`. A level
// of 0 is then an x of -INFINITY.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define PSYCHOMETRIC_LAPSE 0.02
#define PSYCHOMETRIC_CRITERION 0.8

typedef struct {
    double x;
    double right, count;
} PsychometricPoint;

typedef struct {
    bool found; // the level matters: the curve beats a flat line at p < 0.05
    double floor, middle;
    double slope;     // negative when higher is harder
    bool is_step;     // the levels are too far apart to show the slope
    double threshold; // the x at which P is the criterion; NAN outside the levels shown
} Psychometric;

// A subject who has not seen the change either guesses or waits. Half of the guesses are wrong,
// so timeouts and the wrong answers that are not lapses tell how often such a trial comes out
// right.
double psychometric_floor(double right, double wrong, double timeouts);
// `points` are in order of x.
Psychometric psychometric_fit(const PsychometricPoint *points, size_t count, double floor);
double psychometric_at(const Psychometric *fit, double x);
