// Other databases that may hold someone who has just been erased.
#pragma once

#include "store/subjects/subjects.h"

typedef struct {
    const char *path;
    bool erased; // it is plowlab's own backup, and holds them no longer
} DatabaseCopy;

// Looks in and below the store's folder for databases that hold the subject, or cannot be read to
// tell: backups, copies and other stations' files. Erases them from the backups that migrating this
// file made, and changes no other. The list ends with a NULL path.
const DatabaseCopy *copies_follow_erasure(Store *store, const Subject *subject, Arena *arena);
