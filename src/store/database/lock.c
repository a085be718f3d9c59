#include "store/database/lock.h"

#include <errno.h>
#include <string.h>

#include "store/database/sql.h"

OsLock *lock_session(Store *store, int64_t subject, int number, Error *error) {
    const char *database = store_real_path(store);
    Buffer path = {0};
    buffer_printf(&path, "%s-running-%lld-%d", database, (long long)subject, number);
    OsLock *lock = os_lock_file(buffer_text(&path), database);
    if (!lock && errno == EWOULDBLOCK) {
        error_format(error, ERROR_INPUT,
                     "%s: session %d of this subject is already running, here or at another "
                     "station. Stop it there first, or check the ID.",
                     store->path, number);
    } else if (!lock) {
        error_format(error, ERROR_FAILED,
                     "%s cannot be locked: %s. If the session is not running anywhere, delete that "
                     "file. Otherwise choose a folder on another disk with --db.",
                     buffer_text(&path), strerror(errno));
    }
    buffer_release(&path);
    return lock;
}

bool lock_check_idle(Store *store, int64_t subject, Error *error) {
    Rows rows =
        sql_rows(store, "SELECT number FROM sessions WHERE subject = ?", VALUES(INTEGER(subject)));
    while (rows_next(&rows)) {
        OsLock *lock = lock_session(store, subject, row_int(&rows), error);
        if (!lock) return false;
        os_lock_release(lock);
    }
    return true;
}
