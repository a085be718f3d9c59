// The sessions that can be analysed together: those of one protocol and one source.
#pragma once

#include "report/data/shown.h"
#include "store/dataset/dataset.h"

enum { OUTCOME_COUNT = OUTCOME_TOTAL };

// One attempt at a trial of the main phase.
typedef struct {
    uint32_t levels[LIMIT_FACTORS];
    size_t subject, session; // places in the cohort
    Direction direction;
    Outcome outcome;
    double time_s; // of the response, or of the timeout
    double timeout_s, speed_delta_mph, ramp_s;
    double looming_rad_s; // at the response
    bool dropped_frames, lamps_clipped;
    int track;
    double level, threshold; // of its track: on this trial, and at the session's end (or NAN)
} Observation;

// How many sessions each holds for, in any sitting. A simulated one has no display to fault.
typedef struct {
    size_t unfinished, unsynced, uncalibrated, resumed;
} SessionFaults;

typedef struct {
    const char *code;
    size_t outcomes[OUTCOME_COUNT], completed_count;
    SessionFaults faults;
} CohortSubject;

typedef struct {
    Arena arena;
    const DatasetStudy *study;
    const Protocol *protocol;
    FileSet *files;
    // The protocol's rule, but with its parameter and range in the unit that the protocol uses.
    // Observations' levels are in that unit too.
    const struct Adaptive *adaptive;
    DataSource source;
    size_t session_count, subject_count;
    const DatasetSession **sessions;
    CohortSubject *subjects; // only those who reached the main phase
    SessionFaults faults;
    size_t count;
    Observation *observations; // by subject, then as shown
    size_t outcomes[OUTCOME_COUNT];
    size_t completed_count, practice_count;
    size_t frames, dropped_frames;
    Shown *shown;                          // for each parameter
    Shown **shown_at_level[LIMIT_FACTORS]; // [factor][level][setting]; NULL for a parameter's own
} Cohort;

bool cohort_exists(const Dataset *dataset, const DatasetStudy *study, DataSource source);
bool cohort_load(Cohort *cohort, Dataset *dataset, const DatasetStudy *study, DataSource source,
                 Error *error);
void cohort_release(Cohort *cohort); // also after a failed load
bool subject_is_mostly_wrong(const CohortSubject *subject);
const Shown *cohort_shown(const Cohort *cohort, const char *parameter);
