// Locks between processes, which the system releases however their holder ends. Taking one never
// waits: it returns NULL and sets errno, to EWOULDBLOCK when someone else holds it.
#pragma once

typedef struct OsLock OsLock;

// Through an empty file, which is removed on release. Whoever may use the file `guarded` can take
// over one that another user's crash left behind.
OsLock *os_lock_file(const char *path, const char *guarded);
OsLock *os_lock_folder(const char *path);
void os_lock_release(OsLock *lock); // takes NULL
