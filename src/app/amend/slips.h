// Putting slips right, in every database that is named.
#pragma once

#include "app/amend/holders.h"

bool slips_rename(const HoldersDef *def, const char *new_id, bool join, Findings *findings,
                  Error *error);
// A `session` of 0 is the subject's only one. A NULL `reason` takes the session back.
bool slips_exclude(const HoldersDef *def, int session, const char *reason, Findings *findings,
                   Error *error);
// With a `session` of 0 the note is about the subject.
bool slips_note(const HoldersDef *def, int session, const char *text, Findings *findings,
                Error *error);
