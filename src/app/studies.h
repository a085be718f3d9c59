// The studies that there are, and making another.
#pragma once

#include "base/findings.h"

#define SCHEMA_FILE "plowlab.schema.json"

// The names of a folder's protocols, sorted and ended by NULL. One with a slip in its JSON is among
// them, so that its error can be shown.
const char *const *studies_in_folder(Arena *arena, const char *folder);
// The text of a bundled study, or with NULL of the starter. Release it with free().
char *study_model(const char *bundled, Error *error);
// Writes the model under the name of `path`, which is never overwritten, and the schema beside it.
// Returns the file's name, which has gained ".json" if it had no extension.
const char *study_write_new(Arena *arena, const char *model, const char *path, Error *error);
