// The key "conditions": a table's rows, as the factors that a protocol could have listed.
#pragma once

#include "protocol/protocol.h"
#include "protocol/settings.h"

typedef struct {
    const Json *factors; // as the object under "factors"; NULL without a table
    Settings constants;  // from the columns that never change
} Conditions;

// Also gives the protocol its row labels and its `conditions_text`.
bool conditions_read(Conditions *conditions, Protocol *protocol, FileSet *files, Error *error);
// For a file that is no JSON: if it is a table of conditions, says what to do with one.
void conditions_explain_as_protocol(const SourceFile *file, Error *error);
