// The protocol format, described from the very tables that its reader uses.
#pragma once

#include "protocol/task_form.h"

// A JSON Schema (draft 7), for editors.
bool schema_add_json(Buffer *out, const TaskForm *const *forms, Error *error);
// The reference page, docs/parameters.md.
void schema_add_markdown(Buffer *out, const TaskForm *const *forms);
