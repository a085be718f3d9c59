// The databases that are read together.
#pragma once

#include "base/findings.h"
#include "store/dataset/dataset.h"

#define DEFAULT_DATABASE "results/plowlab.db"

// Merges them, and passes on the merge's warnings.
Dataset *databases_open(const DatasetDef *def, Findings *findings, Error *error);
void databases_tell_left_out(const Dataset *dataset, Findings *findings);
// Notes what was written in the audit logs, or warns that it could not. The log outlives erased
// subjects, so `detail` must hold no ID and no path.
void databases_log(Dataset *dataset, const char *action, const char *detail, Findings *findings);
