// Private to the store: a session that this process holds.
#pragma once

#include "store/database/lock.h"
#include "store/database/sql.h"

struct StoredSession {
    Store *store;
    Arena arena;
    OsLock *lock;
    SessionInfo info;
    const Protocol *protocol;
    const FileSet *files;
    size_t files_saved;
    DataSource source;
    int64_t id, subject;      // rows of sessions and of subjects
    int sitting;              // 0 until this process begins one
    const char *sitting_json; // the parameters that its rows differ from
    bool has_sitting_params;  // on the disk
    Params sitting_params;
    struct Autosave *autosave; // NULL unless a drive is being saved as it goes
};

// Inside a transaction: deletes the session, and whatever only it needed.
void session_delete(const StoredSession *session);
void session_audit(const StoredSession *session, const char *action);
