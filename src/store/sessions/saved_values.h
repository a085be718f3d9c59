// Private to the store: the numbers that pass from a subject's session to their later ones.
#pragma once

#include "store/database/sql.h"

// `is_result`: the session found the value, and did not just use it.
void saved_value_insert(Store *store, int64_t session, SavedValue value, bool is_result);
const SavedValue *saved_values_read(Store *store, int64_t session, bool are_results, Arena *arena,
                                    size_t *count);
