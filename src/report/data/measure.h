// Something that the report measures, and how it is written.
#pragma once

#include <math.h>

#include "protocol/settings.h"
#include "report/data/breakdown.h"

struct Measure;

// One subject's trials in one row, on one side.
typedef struct {
    const struct Measure *measure;
    const Breakdown *breakdown;
    size_t row, subject;
    TrialSet trials;
} SubjectTrials;

typedef struct Measure {
    const char *key; // in the tables, where percentages are shares and logarithms begin "log10_"
    const char *name, *unit;
    int decimals;
    double low, high;    // what is possible
    bool logarithmic;    // values are log10, so means are geometric and differences are ratios
    bool is_percent;     // each trial gives 0 or 100
    bool has_bars;       // figures draw it from zero
    bool is_per_track;   // its trials share one value, so they show nothing of its spread
    const void *context; // for the functions below

    // One of these three is set. A missing value is NAN.
    double (*of_trial)(const Observation *trial);
    void (*of_trials)(const SubjectTrials *own, double *values); // where each depends on the rest
    double (*of_subject)(const SubjectTrials *own);              // where no trial has a value

    // For a headline: each trial's value in R, from the export's columns, and the file in
    // analysis/ whose functions that calls (or NULL).
    const char *in_r, *r_piece;
} Measure;

#define MEASURE_IN_PERCENT .unit = "%", .decimals = 1, .high = 100, .is_percent = true
#define MEASURE_UNBOUNDED .low = -INFINITY, .high = INFINITY

Measure measure_threshold(Arena *arena, const Cohort *cohort);
const char *measure_key(Arena *arena, const Measure *measure); // as the tables have it
// A column of the export as R, turned into the unit in which a protocol named the parameter.
const char *measure_column_in_r(Arena *arena, const char *column, const Setting *named);
// Enough decimals to tell apart a thousand steps of a range.
int measure_decimals_for(double range);
// Whether one subject's trials give it a spread.
bool measure_varies_over_trials(const Measure *measure);

// A value or a difference, without its unit.
const char *measure_text(Arena *arena, const Measure *measure, double value);
const char *measure_difference_text(Arena *arena, const Measure *measure, double difference);
const char *measure_difference_unit(const Measure *measure);
const char *measure_title(Arena *arena, const Measure *measure); // "reaction time (s)"
