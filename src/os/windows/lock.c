#include "os/lock.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "os/file.h"
#include "os/windows/system.h"

// A file that is shared with nobody, and that Windows removes when its holder ends.
static OsLock *hold(const char *path) {
    wchar_t *name = system_path(path);
    HANDLE file;
    int tries = 0; // access is denied while its last holder's is being removed
    do
        file = CreateFileW(name, GENERIC_READ | DELETE, 0, NULL, OPEN_ALWAYS,
                           FILE_FLAG_DELETE_ON_CLOSE | FILE_FLAG_OPEN_REPARSE_POINT, NULL);
    while (file == INVALID_HANDLE_VALUE && GetLastError() != ERROR_SHARING_VIOLATION &&
           system_worth_retrying(&tries));
    bool held = file != INVALID_HANDLE_VALUE || system_fail();
    free(name);
    if (!held && errno == EBUSY) errno = EWOULDBLOCK;
    return held ? file : NULL;
}

OsLock *os_lock_file(const char *path, const char *guarded) {
    OsLock *lock = hold(path);
    if (lock) os_share_like(path, guarded);
    return lock;
}

// Beside the folder, since its holder may want to remove it.
OsLock *os_lock_folder(const char *path) {
    if (os_entry_unfollowed(path).kind != OS_FOLDER) {
        errno = ENOTDIR;
        return NULL;
    }
    char *beside = system_join(path, ".", "lock");
    OsLock *lock = hold(beside);
    free(beside);
    return lock;
}

void os_lock_release(OsLock *lock) {
    if (lock) CloseHandle(lock);
}
