// The sessions that can be analysed together: those of one protocol and one source.
#pragma once

#include "store/dataset.h"

enum { OUTCOME_COUNT = OUTCOME_INTERRUPTED + 1, SHOWN_TEXT_LIMIT = 6 };

// One attempt at a trial of the main phase.
typedef struct {
    uint32_t levels[LIMIT_FACTORS];
    size_t subject, session; // places in the cohort
    Direction direction;
    Outcome outcome;
    double time_s; // of the response, or of the timeout
    double timeout_s, speed_delta_mph, ramp_s;
    double looming_rad_s; // at the response
    int frames, dropped_frames;
    bool lamps_clipped;
    int track;
    double level, threshold; // of its track: on this trial, and at the session's end
} Observation;

// The values that a parameter took.
typedef struct {
    double low, high; // of a number
    size_t text_count;
    const char *texts[SHOWN_TEXT_LIMIT];
    bool has_more_texts;
} Shown;

typedef struct {
    Arena arena;
    const DatasetStudy *study;
    const Protocol *protocol;
    DataSource source;
    size_t session_count, subject_count;
    const DatasetSession **sessions;
    const char **subjects; // their codes; only those who reached the main phase
    size_t count;
    Observation *observations; // by subject, then as shown
    size_t outcomes[OUTCOME_COUNT];
    size_t completed_count, practice_count;
    Shown *shown; // for each parameter
} Cohort;

bool cohort_exists(const Dataset *dataset, const DatasetStudy *study, DataSource source);
bool cohort_load(Cohort *cohort, Dataset *dataset, const DatasetStudy *study, DataSource source,
                 Error *error);
void cohort_release(Cohort *cohort); // also after a failed load
const Shown *cohort_shown(const Cohort *cohort, const char *parameter);
