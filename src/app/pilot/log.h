// Stores the pilot's trials, as pilot data, which exports leave out unless asked.
#pragma once

#include "base/findings.h"
#include "plan/study.h"
#include "store/store.h"

// The database is first touched when there is a trial to store.
typedef struct {
    const char *path;
    const char *const *overrides; // as in the StudyDef
    const Study *study;
    Findings *findings;
    Apparatus apparatus;
    Store *store;
    StoredSession *session;
    int count;
    bool given_up;
} PilotLog;

// A pilot goes on without its data: a failure is one warning.
void pilot_log_trial(PilotLog *log, const Plan *plan, const TrialRecord *record);
void pilot_log_close(PilotLog *log);
