// The subject drives: the result is how often and how hard they hit the plow.
#pragma once

#include "report/sections/sections.h"

typedef enum {
    DRIVE_COLLISIONS,
    DRIVE_IMPACT_OR_ZERO,
    DRIVE_IMPACT,
    DRIVE_BRAKE_TIME,
    DRIVE_RELEASE_TIME,
    DRIVE_BRAKED,
    DRIVE_LEAST_TTC,
    DRIVE_LEAST_GAP,
    DRIVE_HEADWAY,
    DRIVE_SPEED,
    DRIVE_OUT_OF_SIGHT,
    DRIVE_LANE_SD,
    DRIVE_PROBE_TIME,
    DRIVE_PROBE_HITS,
    DRIVE_COHERENCE,
    DRIVE_GAIN,
    DRIVE_DELAY,
    DRIVE_MEASURE_COUNT,
} DriveMeasure;

// A Chapter's `own`.
typedef struct {
    Side side; // the drives in which the plow slowed, if there were any; else all
    const Comparison *of[DRIVE_MEASURE_COUNT];
} DriveResults;

bool drive_reached_onset(const Observation *drive);
// Of the `drives` that did, how many ended so.
size_t drive_count_ends(TrialSet set, Outcome outcome, size_t *drives);
Estimate drive_collision_rate(TrialSet set); // of those, pooled, with Wilson's interval

void drive_write_sections(const Chapter *chapter);
void section_drive_traces(const Chapter *chapter);
