// Private to the store: a column that holds a JSON object of named texts and numbers, so that a new
// name needs no new format. What is missing (NULL, or not finite) is left out.
#pragma once

#include "base/json.h"
#include "store/database/sql.h"

// `object` starts empty.
void members_add_text(Buffer *object, const char *name, const char *text);
void members_add_number(Buffer *object, const char *name, double number);
const char *members_finish(Buffer *object); // NULL when it has none

const Json *row_members(Rows *rows, Arena *arena); // the next column; NULL when it has none
// These take NULL, and give NULL or NAN for a name that is missing.
const char *members_text(const Json *object, const char *name);
double members_number(const Json *object, const char *name);
