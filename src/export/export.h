// A dataset as a folder of files for other programs.
#pragma once

#include "export/earlier.h"
#include "export/format.h"
#include "store/dataset/dataset.h"

// Writes the whole export, or leaves the folder as it was.
bool export_write(Dataset *dataset, const ExportDef *def, Error *error);
// The table that links IDs to codes, from a dataset that keeps its IDs, in a new and private file.
bool export_write_key(const Dataset *dataset, const char *path, Error *error);
