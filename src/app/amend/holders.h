// One subject in each of several databases, opened to be changed.
#pragma once

#include "base/findings.h"
#include "store/subjects/subjects.h"

typedef struct {
    const char *const *paths;
    size_t path_count;
    const char *name; // the ID, or the code in an export
    int source;       // a DataSource, or SOURCE_ANY
} HoldersDef;

typedef struct {
    const char *path;
    Store *store;
    bool holds_subject;
    Subject subject;
} Holder;

typedef struct {
    Arena arena;
    Holder *each;
    size_t count;
    Subject subject; // as the first file that knows the name has them
} Holders;

// Every file is opened before any is changed. Fails if none has the subject.
bool holders_open(Holders *holders, const HoldersDef *def, Error *error);
void holders_close(Holders *holders); // also after a failed open
// Another station may have had the ID typed a little differently.
void holders_warn_of_similar_ids(const Holders *holders, Findings *findings);
