// Subjects' places in a study's counterbalancing, counted from 0.
#pragma once

#include "store/store.h"

// The place that a new session of the def's subject and protocol would get, unless one is given.
bool store_subject_place(Store *store, const SessionDef *def, int *place, Error *error);
// The same, inside a transaction.
int place_choose(Store *store, const SessionDef *def);
