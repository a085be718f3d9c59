// The list of an export's files, with their checksums.
#pragma once

#include "export/output.h"
#include "store/dataset/dataset.h"

// Lists every file written so far.
bool manifest_write(Output *output, const Dataset *dataset, ExportFormat format, Error *error);
