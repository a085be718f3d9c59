// The report: one self-contained HTML page, with a chapter for each protocol and source.
#pragma once

#include "store/dataset.h"

// Fails when the dataset holds no trials.
bool report_write(Dataset *dataset, Buffer *out, Error *error);
