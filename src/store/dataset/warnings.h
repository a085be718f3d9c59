// Private to the store: the slips that show only when sessions are put side by side.
#pragma once

#include "store/dataset/catalogue.h"

// Between files only, since within one, `run` has already asked about them.
void warn_of_similar_ids(Catalogue *catalogue);
// Compares each of one person's sessions with their first of the same study, and marks it.
void warn_of_changed_groups(Catalogue *catalogue, Entry *entries, size_t count);
