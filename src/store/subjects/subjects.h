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
    int number, subject_index;
    const char *protocol;
    const char *began_at; // UTC, as 2026-01-31T14:05:00.000Z
    bool finished;
    int planned_trials, completed_trials; // of the main phase
    const char *group;                    // see DatasetSession
    const char *keys;     // as "approach a, withdraw w"; NULL before the first sitting
    const char *excluded; // the reason, or NULL
} SessionSummary;

// Every session, in the order of source, ID and number.
bool subjects_list(Store *store, Arena *arena, const SessionSummary **sessions, size_t *count,
                   Error *error);
// The same for one subject, who need not be known.
bool subjects_list_one(Store *store, DataSource source, const char *id, Arena *arena,
                       const SessionSummary **sessions, size_t *count, Error *error);
bool store_is_empty(Store *store, bool *empty, Error *error); // of sessions

enum { SOURCE_ANY = -1 };

// Finds an ID as typed, or a code. Under SOURCE_ANY a real subject goes before a pilot and a
// simulated one. An unknown name is ERROR_INPUT, with the nearest known ID.
bool subject_find(Store *store, Arena *arena, const char *name, int source, Subject *subject,
                  Error *error);

// What stays of an ID without letter case, spaces, invisible characters and leading zeros. Release
// with free().
char *subject_fold_id(const char *id);
// Of two IDs that fold alike: whether it takes dropping zeros, as for 7 and 007.
bool subject_ids_differ_in_zeros(const char *a, const char *b);
bool subject_check_id(const char *id, Error *error);

// These two are for the store's own transactions. The second adds a newcomer, under a random code.
bool subject_by_id(Store *store, Arena *arena, DataSource source, const char *id, Subject *subject);
bool subject_enrol(Store *store, Arena *arena, DataSource source, const char *id, Subject *subject,
                   Error *error);
