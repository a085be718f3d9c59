// Private to the store: what a JSON file says, apart from how it is written. Comments, layout,
// encoding, the order of the top-level keys and the way a number is spelt are never part of it.
#pragma once

#include "base/json.h"

typedef enum { WITH_WORDING, WITHOUT_WORDING } Wording; // whether titles and pages count

typedef struct {
    const Json *before, *now; // one is NULL where a value came or went, and both if nothing differs
} JsonDifference;

JsonDifference meaning_first_difference(const Json *before, const Json *now, Wording wording);
bool meaning_is_same(const Json *before, const Json *now, Wording wording);
