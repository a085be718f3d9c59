// The wording that the data standards share.
#pragma once

#include "export/tables.h"

// The letters and digits of a text, as both standards want in file names.
const char *standard_label(Arena *arena, const char *text, const char *fallback);
// The dataset's titles or names, in one line.
const char *standard_title(Job *job);
const char *standard_description(Job *job);
// Adds "key": "text" after `before`, which holds any comma and indentation.
void standard_add_member(Buffer *out, const char *before, const char *key, const char *text);
