// The sessions that can be analysed together: those of one protocol and one source.
#pragma once

#include "base/findings.h"
#include "plan/adaptive.h"
#include "platform/onset.h"
#include "report/data/shown.h"
#include "report/data/tally.h"
#include "store/dataset/dataset.h"

enum { LEVEL_OF_BLOCK = LIMIT_FACTORS };

// One attempt at a trial of the main phase.
typedef struct {
    uint16_t levels[LEVEL_OF_BLOCK + 1]; // of each factor, and then its block, from 0
    uint16_t track;
    uint32_t subject, session; // places in the cohort
    Direction direction;
    TalliedAttempt attempt;
    TrackAnswer answer;
    double time_s; // of the response, or of the timeout
    double timeout_s;
    float lamp_share;        // of their light, that reached the screen; or NAN
    double level, threshold; // of its track: on this trial, and at the session's end (or NAN)
    const void *detail;      // the task's own
} Observation;

// How many sessions each holds for, in any sitting. A simulated one has no display to fault.
typedef struct {
    size_t unfinished, unsynced, uncalibrated, resumed, markers_lost;
    size_t onsets[ONSET_QUALITY_COUNT + 1]; // by the worst; the last is for those that do not say
} SessionFaults;

typedef struct {
    const char *code;
    Tally tally;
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
    size_t removed_count;
    CohortSubject *removed; // by the protocol's rules; they count in nothing else here
    SessionFaults faults;
    size_t count;
    Observation *observations; // by subject, then as shown
    Tally tally;
    size_t practice_count;
    size_t given_up_count, unreached_count; // planned trials that were never completed
    Shown *shown;                           // for each parameter
    Shown **shown_at_level[LIMIT_FACTORS];  // [factor][level][setting]
} Cohort;

// What a task keeps of each trial, beyond what all have.
typedef struct {
    size_t size;
    void (*read)(const Protocol *protocol, const TrialRecord *record, void *detail);
} DetailReader;

bool cohort_exists(const Dataset *dataset, const DatasetStudy *study, DataSource source);
bool cohort_load(Cohort *cohort, Dataset *dataset, const DatasetStudy *study, DataSource source,
                 DetailReader details, Findings *findings, Error *error);
void cohort_release(Cohort *cohort); // also after a failed load
bool cohort_has_exclusion_rules(const Cohort *cohort);
const Shown *cohort_shown(const Cohort *cohort, const char *parameter);
const char *cohort_subject_noun(const Cohort *cohort); // "subject" or "simulated subject"
