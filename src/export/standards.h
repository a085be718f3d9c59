// The data standards, and the wording that they share.
#pragma once

#include "export/tables.h"

bool psych_ds_write(Job *job, Error *error);
bool bids_write(Job *job, Error *error);

// The letters and digits of a text, as both standards want in file names.
const char *standard_label(Arena *arena, const char *text, const char *fallback);
// The dataset's titles or names, in one line.
const char *standard_title(Job *job);
const char *standard_description(Job *job);
// Adds "key": "text" after `before`, which holds any comma and indentation.
void standard_add_member(Buffer *out, const char *before, const char *key, const char *text);
