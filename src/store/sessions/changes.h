// Private to the store: how the files of a study differ from those that a session kept.
#pragma once

#include "base/buffer.h"
#include "store/sessions/meaning.h"

// Adds an indented line for each file that says something else than the earlier one of its name.
void changes_describe(const FileSet *before, const FileSet *now, Wording wording, Buffer *out);
