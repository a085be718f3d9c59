#include "store/database/journal.h"

#include <sqlite3.h>
#include <stddef.h>

#include "os/file.h"

static sqlite3_vfs sharing, *plain;

static int open_shared(sqlite3_vfs *own, const char *name, sqlite3_file *file, int flags,
                       int *given_flags) {
    (void)own;
    bool new_journal = (flags & SQLITE_OPEN_MAIN_JOURNAL) && (flags & SQLITE_OPEN_CREATE);
    // SQLite makes one only when it has no use for the last, which may be another user's.
    if (new_journal && !os_can_write(name)) os_remove(name);
    int result = plain->xOpen(plain, name, file, flags, given_flags);
    if (result == SQLITE_OK && new_journal) os_share_like(name, sqlite3_filename_database(name));
    return result;
}

const char *journal_sharing_file_system(void) {
    sqlite3_vfs *usual = sqlite3_vfs_find(NULL);
    sqlite3_mutex *guard = sqlite3_mutex_alloc(SQLITE_MUTEX_STATIC_APP1);
    sqlite3_mutex_enter(guard);
    if (usual != plain) {
        sqlite3_vfs_unregister(&sharing);
        sharing = *(plain = usual);
        sharing.zName = "plowlab";
        sharing.xOpen = open_shared;
        sqlite3_vfs_register(&sharing, false);
    }
    sqlite3_mutex_leave(guard);
    return sharing.zName;
}
