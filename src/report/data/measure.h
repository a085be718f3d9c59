// What the report measures on a trial.
#pragma once

#include "report/data/cohort.h"

typedef struct {
    const Observation *observation;
    double completed_s; // the time to a right answer, with censored ones completed (survival.h)
    double closed_m_per_mph; // by then, for each mph of the change; completed in the same way
} ScoredTrial;

typedef struct {
    const char *name, *unit;
    int decimals;
    double low, high;  // what is possible
    bool logarithmic;  // values are log10, so means are geometric and differences are ratios
    bool is_percent;   // each trial gives 0 or 100
    bool has_bars;     // figures draw it from zero
    bool is_per_track; // its trials share one value, so they show nothing of its spread
    double (*of)(const ScoredTrial *entry); // NAN where a trial has none
} Measure;

extern const Measure MEASURE_TIME, MEASURE_ACCURACY, MEASURE_FALSE_ALARMS, MEASURE_CLOSED,
    MEASURE_LOOMING;
Measure measure_threshold(Arena *arena, const struct Adaptive *adaptive);

// A value or a difference, without its unit.
const char *measure_text(Arena *arena, const Measure *measure, double value);
const char *measure_difference_text(Arena *arena, const Measure *measure, double difference);
const char *measure_title(Arena *arena, const Measure *measure); // "reaction time (s)"
