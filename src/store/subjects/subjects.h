// Who is in a database, and what each has done.
#pragma once

#include "store/store.h"

typedef struct {
    int64_t row; // in the table of subjects
    DataSource source;
    const char *id, *code;
    bool withdrawn;
} Subject;

typedef struct {
    Subject subject;
    int number;
    const char *protocol;
    const char *began_at; // UTC, as 2026-01-31T14:05:00.000Z
    bool finished;
    int planned_trials, completed_trials; // of the main phase
} SessionSummary;

// Every session, in the order of source, ID and number.
bool subjects_list(Store *store, Arena *arena, const SessionSummary **sessions, size_t *count,
                   Error *error);

enum { SOURCE_ANY = -1 };

// Finds an ID as typed, or a code. Under SOURCE_ANY a real subject goes before a pilot and a
// simulated one. An unknown name is ERROR_INPUT, with the nearest known ID.
bool subject_find(Store *store, Arena *arena, const char *name, int source, Subject *subject,
                  Error *error);

// What stays of an ID without letter case, spaces and invisible characters. Release with free().
char *subject_fold_id(const char *id);

// Inside the store's own transactions: finds the subject, or adds them under a new random code.
bool subject_enrol(Store *store, Arena *arena, DataSource source, const char *id, Subject *subject,
                   Error *error);
