// A hidden folder in which an export is put together.
#pragma once

#include "base/arena.h"
#include "os/lock.h"

typedef struct {
    const char *path; // NULL until it exists
    OsLock *lock;     // tells other exports that the folder is in use
} Staging;

// Also clears away those that killed exports left in `parent`, since they may hold IDs or the data
// of someone who has withdrawn. Sets errno when it fails.
bool staging_create(Staging *staging, Arena *arena, const char *parent);
void staging_remove(Staging *staging); // with all that is in it
