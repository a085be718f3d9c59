// One stored trial, with all that is needed to show it again.
#pragma once

#include "store/store.h"

typedef struct {
    const char *subject; // an ID as typed, or a code from an export
    int session;         // 0 for the subject's only one that holds trials
    int trial;
    int attempt; // 0 for the last
} ReplayQuery;

typedef struct {
    Arena arena;
    DataSource source; // under one ID, a real subject goes before a pilot and a simulated one
    int session;
    TrialRecord record;  // with the staged parameters, the trial's seed and the frame times
    Apparatus apparatus; // of the sitting that showed it
    const char *version; // of the program that showed it
    FileSet *files;      // sealed
    Protocol *protocol;
    const char *keys[TASK_ROLE_LIMIT]; // the subject's, for each of the task's roles
} Replay;

// What is not there is refused with what is.
bool replay_load(Replay *replay, Store *store, const ReplayQuery *query, Error *error);
void replay_release(Replay *replay); // also after a failed load
