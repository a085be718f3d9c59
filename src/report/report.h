// The report: one self-contained HTML page, with a chapter for each protocol and source.
#pragma once

#include "report/data/reference.h"

// Fails when the dataset holds no trials.
bool report_write(Dataset *dataset, ReferenceRequests requests, Buffer *out, Error *error);
