// Private to the store: what several databases hold, before it is merged and de-identified.
#pragma once

#include "store/database/text_list.h"
#include "store/dataset/dataset.h"
#include "store/store.h"

typedef struct {
    const char *value; // as a parameter names it
    const char *sha256;
    const char *alias; // as it is exported
} NamedFile;

typedef struct {
    const char *fingerprint;
    DatasetStudy study;
    const struct Entry *example; // a session that ran it; NULL while none is wanted
} CatalogueStudy;

typedef struct {
    const char *uid, *at, *action, *text;
    const char *former_code; // NULL unless it is a rename
    const char *session_uid; // NULL for one about the subject
} StoredAmendment;

// One session of one file, or a subject who has none there.
typedef struct Entry {
    Store *store;
    const char *id, *enrolled_at;
    const char *former_id; // before the latest rename, or NULL
    bool withdrawn;
    int64_t subject_row;
    size_t amendment_count;
    const StoredAmendment *amendments; // all of the subject's
    int64_t row;                       // of sessions; 0 for none
    const char *uid;                   // the same in every copy of the session
    const char *began_at;
    double began_unix_s; // of that day's start
    CatalogueStudy *study;
    DatasetSession session;
    const char *first_levels; // of its first trial, as stored; "" without one
    const char *keys;         // in words
    DatasetAnswer *answers;   // the session's
    const char *const *sitting_uids;
    size_t file_count;
    NamedFile *files;
} Entry;

typedef struct {
    const char *code_sha256, *at;
    const Store *store;
} Erasure;

// Starts as {0}.
typedef struct {
    Arena arena;
    Entry *entries;
    size_t entry_count, entry_capacity;
    CatalogueStudy **studies;
    size_t study_count, study_capacity;
    Erasure *erasures;
    size_t erasure_count, erasure_capacity;
    TextList erased_subjects; // a mark for each real subject among them
    TextList declines;        // the audit log's marks for real subjects' refusals
    TextList warnings;
} Catalogue;

bool catalogue_add(Catalogue *catalogue, Store *store, Error *error);
// Leaves one entry for each wanted session, with its final subject and number, in the final order.
void catalogue_merge(Catalogue *catalogue, const DatasetDef *def, DatasetLeftOut *left_out);
void catalogue_release(Catalogue *catalogue);
