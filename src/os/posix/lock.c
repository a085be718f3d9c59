#include "os/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "os/file.h"

struct OsLock {
    int file;
    char path[]; // to remove on release, or ""
};

// Closes `file` if it fails.
static OsLock *hold(int file, const char *path) {
    if (file < 0) return NULL;
    size_t size = strlen(path) + 1;
    OsLock *lock = flock(file, LOCK_EX | LOCK_NB) == 0 ? malloc(sizeof *lock + size) : NULL;
    if (!lock) {
        int cause = errno;
        close(file);
        errno = cause;
        return NULL;
    }
    lock->file = file;
    memcpy(lock->path, path, size);
    return lock;
}

// NFS locks only what is open for writing. A local disk also locks what is open for reading.
static int open_to_lock(const char *path) {
    int file = open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0644);
    if (file >= 0 || errno != EACCES) return file;
    file = open(path, O_RDONLY | O_NOFOLLOW | O_CLOEXEC);
    if (file < 0) errno = EACCES;
    return file;
}

static bool still_named(const OsLock *lock) {
    struct stat opened, named;
    return fstat(lock->file, &opened) == 0 && stat(lock->path, &named) == 0 &&
           opened.st_ino == named.st_ino;
}

// It is empty, so anyone may read it: `guarded` may be shared only after the crash.
static void share(const OsLock *lock, const char *guarded) {
    struct stat status;
    os_share_like(lock->path, guarded);
    if (fstat(lock->file, &status) == 0) fchmod(lock->file, (status.st_mode & 0660) | 0044);
}

OsLock *os_lock_file(const char *path, const char *guarded) {
    OsLock *lock;
    // Its last holder may have removed it between the open and the lock.
    while ((lock = hold(open_to_lock(path), path)) && !still_named(lock)) {
        close(lock->file);
        free(lock);
    }
    if (lock) share(lock, guarded);
    return lock;
}

OsLock *os_lock_folder(const char *path) {
    return hold(open(path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC), "");
}

void os_lock_release(OsLock *lock) {
    if (!lock) return;
    if (*lock->path) unlink(lock->path);
    close(lock->file);
    free(lock);
}
