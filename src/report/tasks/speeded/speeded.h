// What judge and detect share: the subject presses as soon as the plow's speed is seen to change.
#pragma once

#include "report/sections/sections.h"

typedef struct {
    double speed_delta_mph, accel_mps2; // one or both are 0
    double change_mps, ramp_s;          // what either comes to
    double looming_rad_s;               // at the response
} SpeededDetail;

void speeded_read(const Protocol *protocol, const TrialRecord *record, void *detail);

// Times and distances are to a right answer, with the other trials as censored ones.
extern const Measure MEASURE_TIME, MEASURE_CLOSED;
// The same, but with the wrong answers left out.
extern const Measure MEASURE_TIME_WITHOUT_WRONG, MEASURE_CLOSED_WITHOUT_WRONG;
extern const Measure MEASURE_ACCURACY, MEASURE_FALSE_ALARMS, MEASURE_LOOMING;
// Of a change against none, from the catch trials.
extern const Measure MEASURE_DETECTION_D_PRIME, MEASURE_DETECTION_CRITERION;

// A Chapter's `own`. The task sets what it has of the last four.
typedef struct {
    const Comparison *time, *closed, *accuracy, *false_alarms, *looming;
    const Comparison *thresholds; // NULL without tracks
    const Comparison *detection_d_prime, *detection_criterion;
    const Comparison *time_without_wrong, *closed_without_wrong, *d_prime, *criterion;
} SpeededResults;

// With tracks, it also makes their thresholds the headline.
SpeededResults *speeded_analyse(Chapter *chapter, const Measure *accuracy);
const char *speeded_doubt(const Chapter *chapter, Side side, size_t row);
const char *speeded_changes_text(const Chapter *chapter, bool approach_only); // "5 or 10 mph"

void section_distance_closed(const Chapter *chapter, bool is_open);
void section_reaction_time(const Chapter *chapter, bool is_open);
void section_distributions(const Chapter *chapter);
void section_accuracy(const Chapter *chapter, const char *heading, const char *meaning);
void section_sensitivity(const Chapter *chapter);
void section_psychometric(const Chapter *chapter);
void section_looming(const Chapter *chapter);

void speeded_describe_change(const Chapter *chapter, Buffer *text);
void speeded_describe_measures(const Chapter *chapter, Buffer *text);
