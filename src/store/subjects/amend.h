// Putting slips right: a wrong ID, a session that should not count, something to remember. Each
// amendment is a row that never changes, so a merge can tell the latest, and is in the audit log.
#pragma once

#include "store/subjects/subjects.h"

enum { AMENDMENT_LIMIT_BYTES = 10000 };

// Where `new_id` is already a subject's, the two become one under that subject's code. If both have
// a session of one number, that needs `join`, and the sessions that move take the next free ones.
// `joined` says whether it happened.
bool amend_rename(Store *store, const Subject *subject, const char *new_id, bool join, bool *joined,
                  Error *error);
// `session` is a session's number. A NULL `reason` takes the session back.
bool amend_exclude(Store *store, const Subject *subject, int session, const char *reason,
                   Error *error);
// With a `session` of 0 the note is about the subject.
bool amend_note(Store *store, const Subject *subject, int session, const char *text, Error *error);

typedef struct {
    const char *subject; // the ID
    int session;         // or 0
    const char *at;
    const char *action; // "note", or "exclude" for an exclusion that is in force
    const char *text;
} Remark;

// In the order of ID and time.
bool amend_list_remarks(Store *store, Arena *arena, const Remark **remarks, size_t *count,
                        Error *error);
