// The readers of a protocol's parts. Each takes its keys from protocol->source.
#pragma once

#include "protocol/protocol.h"

bool task_read(Protocol *protocol, const TaskForm *const *forms, Error *error); // task
bool factors_read(Protocol *protocol, FileSet *files, Error *error); // conditions, factors
bool ordering_read(Protocol *protocol, Error *error);                // blocked, between, reference
bool adaptive_read(Protocol *protocol, Error *error);                // adaptive
bool controls_read(Protocol *protocol, Error *error);                // keys
bool phrases_read(Protocol *protocol, Error *error);                 // instructions, phrases
bool exclusion_read(Protocol *protocol, Error *error);               // exclude
bool ethics_read(Protocol *protocol, Error *error);                  // ethics

// Of the member's key. `what` is "factor", "level" or the like.
bool factor_check_name(const Json *member, const char *what, Error *error);
bool factor_name_is_taken(const char *name); // by a column of the export

// Text, or a list of paragraphs. Leaves the result as it was when `value` is NULL.
bool prose_read(Arena *arena, const Json *value, const char **text, Error *error);

// Each is NULL-ended.
extern const char *const PHRASE_NAMES[];
extern const char *const NAMED_KEYS[];
// The task's own wording, else the common one, which may be "".
const char *phrase_default(const TaskForm *form, Phrase phrase, bool with_feedback);
