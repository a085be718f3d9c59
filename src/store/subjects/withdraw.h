// Taking a subject out of the study.
#pragma once

#include "store/subjects/subjects.h"

// Leaves the subject out of every later dataset, or with `withdrawn` false takes them back.
bool withdraw_mark(Store *store, const Subject *subject, bool withdrawn, Error *error);
// Removes the ID and the data from the file's bytes. A digest of the random code stays, so that an
// older copy merged with this file cannot bring them back. `first_code` is the one same code for
// every file that they are erased from, so that they are counted once.
bool withdraw_erase(Store *store, const Subject *subject, const char *first_code, Error *error);

// What has left the database while the subject was enrolled and not withdrawn, according to the
// audit log.
typedef struct {
    int exports, reports, keys;
} Disclosures;

bool withdraw_count_disclosures(Store *store, const Subject *subject, Disclosures *disclosures,
                                Error *error);
