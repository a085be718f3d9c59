// Stands between SQLite and its files, so that a test can watch, fail or die at any operation.
// It passes no sync on, which keeps the tests fast: a watcher models what a sync would have kept.
#pragma once

#include <stdbool.h>

typedef enum {
    DISK_CREATE,
    DISK_WRITE,
    DISK_TRUNCATE,
    DISK_SYNC,
    DISK_DELETE,
    DISK_SYNC_FOLDER, // after a deletion
    DISK_OPERATION_COUNT,
} DiskOperation;

// Called before each operation. Returns SQLITE_OK to let it happen, or the error to give.
typedef int DiskWatcher(void *context, DiskOperation operation, bool of_journal);

// For every database that is opened afterwards. A NULL watcher lets everything happen.
void disk_watch(DiskWatcher *watcher, void *context);
