// Private to the store: the files that each session used, kept once by content.
#pragma once

#include "store/store.h"

// Adds the set's files from `first` on, except those whose names the session already has.
void files_save(Store *store, int64_t session, const FileSet *files, size_t first);
FileSet *files_load(Store *store, int64_t session); // sealed
// Fails the transaction if a stored file is damaged.
void files_verify(Store *store);
// Deletes the files and studies that no session uses.
void files_drop_unused(Store *store);
