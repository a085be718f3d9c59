// The list of an export's files, with their checksums.
#pragma once

#include "export/output.h"

// Lists every file written so far.
bool manifest_write(Output *output, const Dataset *dataset, ExportFormat format, Error *error);
// The files that a manifest lists, ended by NULL. NULL unless it is one of ours.
const char *const *manifest_read_names(Arena *arena, const char *path);
