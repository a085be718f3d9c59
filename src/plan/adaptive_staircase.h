// A transformed up-down staircase, on an axis along which higher is easier.
#pragma once

#include "protocol/adaptive.h"

typedef struct {
    const Adaptive *rule;
    double ease, easiest; // the hardest is 0
    int right_in_a_row, wrong_in_a_row;
    int heading; // of the last step: -1 harder, 1 easier, 0 before the first
    size_t reversal_count;
    // Reversals reached with the last step size, taken in pairs of a peak and a trough.
    size_t counted;
    double paired_sum, unpaired;
} Staircase;

void staircase_learn(Staircase *staircase, bool right);
// The mean of the paired reversals; NAN before there is a pair.
double staircase_threshold(const Staircase *staircase);
// The share of right answers at which a step down is as likely as a step up.
double staircase_target(const Adaptive *rule);
