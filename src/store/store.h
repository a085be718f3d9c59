// The results database, as a running session uses it:
//
//   store_open, store_similar_subject, store_begin_session   refuse before any window opens
//   plan_create, with the session's seed and subject_index
//   store_begin_sitting, store_load_records
//   store_save_consent and store_save_answer, or store_decline
//   store_save_trial for each trial shown, then store_finish_session
//   store_close_session, store_close
#pragma once

#include "session/record.h"

enum { SUBJECT_ID_LIMIT_BYTES = 200 };

typedef struct Store Store;

typedef enum {
    STORE_CREATE, // makes the file and its folder if need be, and proves that it can be written
    STORE_CHANGE, // the same for a file that must exist
    STORE_READ,   // the file must exist, and may be read-only; an older one keeps its format
} StoreAccess;

// A file that is damaged, another program's or a newer version's is refused untouched.
Store *store_open(const char *path, StoreAccess access, Error *error);
void store_close(Store *store); // takes NULL; an open batch is dropped

// For simulations: all that is written between these two reaches the disk at once, or not at all.
// Other stations wait meanwhile, so keep a batch to a session or a few.
bool store_batch_begin(Store *store, Error *error);
bool store_batch_commit(Store *store, Error *error);

// When `id` is new but differs from a known one only in letter case, spaces or leading zeros, sets
// `similar` to that one, to be released with free(). Otherwise sets it to NULL.
bool store_similar_subject(Store *store, DataSource source, const char *id, char **similar,
                           Error *error);

enum { SESSION_NEXT = -1 }; // as a session's number: the subject's first unused one

typedef struct {
    DataSource source;   // the same ID under another source is another subject
    const char *subject; // the ID as typed
    int number;          // from 1, or SESSION_NEXT; 0 means 1
    uint32_t seed;       // for a new session
    bool seed_given;     // by the user, so that resuming under another seed is refused
    int nth_subject;     // the place in the counterbalancing, from 1; 0 has it chosen
    const Protocol *protocol;
    const char *overrides; // any --set assignments, one to a line, or NULL
    const FileSet *files;  // must outlive the session; files opened later are stored as they come
    const char *note;      // by the program and exported, such as a simulated observer's settings
    const SavedValue *values; // of the subject's earlier sessions, which this one uses
    size_t value_count;
} SessionDef;

// What the subject of `def` has under the name: what that session began with if it is being
// resumed, and otherwise the latest result of a session that is not excluded. NAN when they have
// none.
bool store_saved_value(Store *store, const SessionDef *def, const char *name, double *number,
                       Error *error);

typedef struct {
    int number;
    uint32_t seed;     // the stored one when resuming
    int subject_index; // for plan_create
    const char *code;  // what stands for the subject in exports
    bool resumed;      // it already holds trials
    bool consented;
    bool answered;                   // every question has its answer
    const Apparatus *last_apparatus; // of the sitting before, or NULL
} SessionInfo;

typedef struct StoredSession StoredSession;

// Begins the session or resumes it, and holds it against other processes until it is closed or this
// process dies. Refuses, as ERROR_INPUT, a finished session, a withdrawn subject, a session that is
// running elsewhere, and a resumption with changed files.
StoredSession *store_begin_session(Store *store, const SessionDef *def, Error *error);
const SessionInfo *store_session_info(const StoredSession *session);
// The files that the session of `def` began with if it has trials and is unfinished, or else NULL.
// Only its source, subject and number are read.
bool store_unfinished_files(Store *store, const SessionDef *def, FileSet **files, Error *error);
// For a new session, adds an indented line for each file that differs by more than wording from
// that of the last session of the same study and source.
bool store_describe_study_changes(StoredSession *session, Buffer *out, Error *error);
// Takes NULL. A session that never had a sitting leaves nothing behind.
void store_close_session(StoredSession *session);

// Records the apparatus, the key mapping and the plan's size, before any consent or trial.
bool store_begin_sitting(StoredSession *session, const Plan *plan, const Apparatus *apparatus,
                         Error *error);
// Every attempt so far, in the order shown, without frame times. They belong to the session.
bool store_load_records(StoredSession *session, const TrialRecord **records, size_t *count,
                        Error *error);

typedef enum {
    SAVE_DONE,    // it is on the disk
    SAVE_RETRY,   // a full disk, a lock or a failed write: keep it, show the error, and call again
    SAVE_REFUSED, // calling again will not help
} SaveResult;

// Each of these waits a second or two for a lock, and saves only once however often it is retried.

// A main trial can have one completed attempt. A practice trial can have one for each round, under
// a higher `attempt`.
SaveResult store_save_trial(StoredSession *session, const TrialRecord *record, Error *error);
// Call it on every frame of a trial, with the record so far. It never waits for the disk. Every two
// seconds of a drive, another thread saves what is new, as an attempt that was interrupted, until
// store_save_trial replaces that.
void store_save_progress(StoredSession *session, const TrialRecord *record);
// For what was learnt of the apparatus only after the sitting began.
SaveResult store_save_apparatus(StoredSession *session, const Apparatus *apparatus, Error *error);
// Keeps the session's result under a name, for the subject's later sessions.
SaveResult store_save_value(StoredSession *session, SavedValue value, Error *error);
SaveResult store_save_consent(StoredSession *session, Error *error);
// `question` indexes the protocol's. `value` is the number, or the choice's place from 0; NAN is a
// question that the subject skipped.
SaveResult store_save_answer(StoredSession *session, size_t question, double value, Error *error);
// Removes the session, and the ID if it has no other. Only the count of refusals remains.
SaveResult store_decline(StoredSession *session, Error *error);
SaveResult store_finish_session(StoredSession *session, Error *error);
