// The rig keeps the names of its devices in arrays of fixed size.
#pragma once

#include "base/json.h"

// Leaves `name` as it was when `value` is NULL.
bool json_name_into(const Json *value, char *name, size_t size, Error *error);
