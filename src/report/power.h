// How likely a design is to show a difference as a finding, from the variance in a chapter's data.
#pragma once

#include "report/chapter.h"

// What a chapter says of one measure. Each variance is of a difference between two conditions.
typedef struct {
    // The design:
    size_t tests, groups; // in the headline's family, and between subjects
    bool is_paired;
    double trials; // of a subject in a condition, as a harmonic mean

    // The data. Each is NAN where they do not give it.
    double of_trials;   // with one trial in each condition; 0 where trials give no values
    double of_effects;  // the subjects' true differences, without the trials' noise
    double of_subjects; // the same between two subjects
} PowerBasis;

// The target must have differences.
PowerBasis power_basis(const Chapter *chapter, PowerTarget target);
// Of one difference, between the means of one subject or of two, in `design` with the variances of
// `data`. NAN if those are unknown. What one subject cannot show of the others counts as nothing.
double power_sd(const PowerBasis *design, const PowerBasis *data);
// The chance that the difference is a finding when it is the only true one.
double power_of(const PowerBasis *design, double sd, double effect, int subjects);
// The fewest subjects, in whole groups, who reach `power`; 0 if more than `most`.
int power_subjects_for(const PowerBasis *design, double sd, double effect, double power, int most);
