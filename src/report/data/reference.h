// The levels that the other conditions are compared with.
#pragma once

#include "store/dataset/dataset.h"

// Texts of the form FACTOR=LEVEL, given when the report is written.
typedef struct {
    size_t count;
    const char *const *texts;
} ReferenceRequests;

typedef struct {
    bool requested; // rather than taken from the protocol
    bool named[LIMIT_FACTORS];
    size_t levels[LIMIT_FACTORS];
} Reference;

// Refuses a request that fits none of the studies.
bool reference_check(const Dataset *dataset, ReferenceRequests requests, Error *error);
// Any requests that fit the study replace all that its protocol names.
Reference reference_of(const DatasetStudy *study, const Protocol *protocol,
                       ReferenceRequests requests);
