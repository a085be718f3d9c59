#include "disk.h"

#include <sqlite3.h>
#include <stddef.h>

// SQLite's file methods take no context, so there is one disk for the process.
static struct {
    sqlite3_vfs vfs, *real;
    DiskWatcher *watcher;
    void *context;
} disk;

// It lies after the real file's own struct.
typedef struct {
    sqlite3_io_methods methods;
    const sqlite3_io_methods *real;
    bool is_journal;
} Watched;

static int ask(DiskOperation operation, bool of_journal) {
    return disk.watcher ? disk.watcher(disk.context, operation, of_journal) : SQLITE_OK;
}

static Watched *watched(sqlite3_file *file) {
    return (Watched *)((char *)file + disk.real->szOsFile);
}

// A write that fails is torn: its first half reaches the file.
static int write_file(sqlite3_file *file, const void *bytes, int size, sqlite3_int64 place) {
    int refusal = ask(DISK_WRITE, watched(file)->is_journal);
    int result = watched(file)->real->xWrite(file, bytes, refusal ? size / 2 : size, place);
    return refusal ? refusal : result;
}

static int truncate_file(sqlite3_file *file, sqlite3_int64 size) {
    int refusal = ask(DISK_TRUNCATE, watched(file)->is_journal);
    return refusal ? refusal : watched(file)->real->xTruncate(file, size);
}

static int sync_file(sqlite3_file *file, __attribute__((unused)) int flags) {
    return ask(DISK_SYNC, watched(file)->is_journal);
}

static int open_file(__attribute__((unused)) sqlite3_vfs *vfs, const char *name, sqlite3_file *file,
                     int flags, int *given_flags) {
    bool is_journal = flags & SQLITE_OPEN_MAIN_JOURNAL;
    file->pMethods = NULL;
    int result = is_journal && (flags & SQLITE_OPEN_CREATE) ? ask(DISK_CREATE, true) : SQLITE_OK;
    if (result == SQLITE_OK) result = disk.real->xOpen(disk.real, name, file, flags, given_flags);
    if (result != SQLITE_OK || !file->pMethods) return result;
    Watched *own = watched(file);
    *own = (Watched){*file->pMethods, file->pMethods, is_journal};
    own->methods.xWrite = write_file;
    own->methods.xTruncate = truncate_file;
    own->methods.xSync = sync_file;
    file->pMethods = &own->methods;
    return SQLITE_OK;
}

static int delete_file(__attribute__((unused)) sqlite3_vfs *vfs, const char *name,
                       int sync_folder) {
    int result = ask(DISK_DELETE, true);
    if (result == SQLITE_OK) result = disk.real->xDelete(disk.real, name, false);
    return result == SQLITE_OK && sync_folder ? ask(DISK_SYNC_FOLDER, true) : result;
}

void disk_watch(DiskWatcher *watcher, void *context) {
    disk.watcher = watcher;
    disk.context = context;
    if (disk.real) return;
    disk.real = sqlite3_vfs_find(NULL);
    disk.vfs = *disk.real;
    disk.vfs.zName = "watched";
    disk.vfs.szOsFile += (int)sizeof(Watched);
    disk.vfs.xOpen = open_file;
    disk.vfs.xDelete = delete_file;
    sqlite3_vfs_register(&disk.vfs, true);
}
