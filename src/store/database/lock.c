#include "store/database/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "store/database/sql.h"

static bool still_named(int file, const char *path) {
    struct stat opened, named;
    return fstat(file, &opened) == 0 && stat(path, &named) == 0 && opened.st_ino == named.st_ino;
}

// The locked file, or -1 with errno set.
static int open_locked(const char *path, mode_t mode) {
    for (;;) {
        int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, mode);
        if (file < 0) return -1;
        bool locked = flock(file, LOCK_EX | LOCK_NB) == 0;
        int cause = errno;
        // Its last holder may have removed it between the open and the lock.
        if (locked && still_named(file, path)) {
            fchmod(file, mode);
            return file;
        }
        close(file);
        errno = cause;
        if (!locked) return -1;
    }
}

bool lock_take(SessionLock *lock, Store *store, int64_t subject, int number, Error *error) {
    const char *database = store_real_path(store);
    struct stat status;
    mode_t mode = stat(database, &status) == 0 ? status.st_mode & 0660 : 0600;
    Buffer path = {0};
    buffer_printf(&path, "%s-running-%lld-%d", database, (long long)subject, number);
    lock->file = open_locked(buffer_text(&path), mode);
    if (lock->file >= 0) {
        lock->path = memory_copy_text(buffer_text(&path));
    } else if (errno == EWOULDBLOCK) {
        error_format(error, ERROR_INPUT,
                     "%s: session %d of this subject is already running, here or at another "
                     "station. Stop it there first, or check the ID.",
                     store->path, number);
    } else {
        error_format(error, ERROR_FAILED,
                     "%s cannot be locked: %s. Choose a folder on another disk with --db.",
                     buffer_text(&path), strerror(errno));
    }
    buffer_release(&path);
    return lock->path != NULL;
}

void lock_release(SessionLock *lock) {
    if (!lock->path) return;
    unlink(lock->path);
    close(lock->file);
    free(lock->path);
    lock->path = NULL;
}
