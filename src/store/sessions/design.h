// Private to the store: what an export must know of a protocol, kept as JSON beside it so that
// the data stays readable whatever becomes of the protocol's own format.
#pragma once

#include "store/database/sql.h"
#include "store/dataset/dataset.h"

// The row of studies for this protocol, which is added if it is new.
int64_t design_save(Store *store, const Protocol *protocol, const char *overrides);
// False for a text that design_save did not write.
// The levels of its between-subject factors, as "lamps = steady", from a trial's stored levels.
// NULL when it has none, or `levels` is empty.
const char *design_group(Arena *arena, const DatasetStudy *study, const char *levels);
bool design_read(Arena *arena, const char *text, DatasetStudy *study);
