// Private to the store: one process's hold on a session. It is a lock on an empty file beside the
// database, so the system releases it however the process ends.
#pragma once

#include "store/store.h"

typedef struct {
    char *path; // NULL while nothing is held
    int file;
} SessionLock;

// `subject` is a row of subjects.
bool lock_take(SessionLock *lock, Store *store, int64_t subject, int number, Error *error);
void lock_release(SessionLock *lock);
