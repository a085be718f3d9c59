// What a run would do, worked out without changing or making anything.
#pragma once

#include "app/run/run.h"
#include "store/store.h"

typedef struct {
    bool database_is_new; // it holds no session, or does not exist
    bool subject_is_new, withdrawn;
    const char *similar_id; // a known ID that this one may be a slip for, or NULL

    int session;
    bool resumes, finished;
    int completed_trials, planned_trials; // of a session that has begun
    const char *began;                    // as "2026-01-31 14:05 UTC", or NULL

    int nth_subject;         // their place in the counterbalancing, from 1
    int earlier_nth_subject; // the place in their latest other session of this study, or 0
    const char *group;       // their levels of the between-subject factors, or NULL
    const char *keys;        // as "approach a, withdraw w"
} RunOutlook;

SessionDef run_session_def(const RunDef *def); // without its protocol and files
// The files that the session began with, if the run would resume one; else NULL. A database that
// cannot be read counts as none, and is complained of when the run opens it.
FileSet *run_unfinished_files(const RunDef *def);
// When the def names no session, it suggests one: the subject's unfinished session of this study,
// or else their next.
bool run_outlook(const Study *study, const RunDef *def, Arena *arena, RunOutlook *outlook,
                 Error *error);
// The same, in a database that is open. A session number of 0 has one suggested.
bool run_outlook_in(Store *store, const Design *design, const SessionDef *wanted, Arena *arena,
                    RunOutlook *outlook, Error *error);
const char *run_group_in_words(Arena *arena, const Plan *plan); // or NULL
const char *run_keys_in_words(Arena *arena, const Plan *plan);
// The next ID in the style of the latest subject's, such as P08 after P07.
bool suggest_subject_id(const char *database, Arena *arena, const char **id, Error *error);
