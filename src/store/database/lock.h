// Private to the store: one process's hold on a session. It is a lock on an empty file beside the
// database, so the system releases it however the process ends.
#pragma once

#include "os/lock.h"
#include "store/store.h"

// `subject` is a row of subjects.
OsLock *lock_session(Store *store, int64_t subject, int number, Error *error);
// Fails if a session of the subject is running. Inside a write transaction none can begin.
bool lock_check_idle(Store *store, int64_t subject, Error *error);
