// The log of what was done with the data. It points at subjects and never spells out an ID or a
// path, so erasing a subject takes their ID out of it too.
#pragma once

#include "store/store.h"

typedef struct {
    const char *at, *action, *detail;
    const char *subject; // the ID; NULL for an entry about nobody, or about someone erased
    const char *text;    // an amendment's former ID, reason or note, until it is erased; or NULL
} AuditEntry;

// Oldest first.
bool audit_read(Store *store, Arena *arena, const AuditEntry **entries, size_t *count,
                Error *error);
// Adds an entry about nobody in particular.
bool audit_note(Store *store, const char *action, const char *detail, Error *error);
// Inside the store's own transactions. `subject` is a row of subjects, or 0.
void audit_add(Store *store, const char *action, int64_t subject, const char *detail);
