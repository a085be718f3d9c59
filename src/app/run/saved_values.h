// A subject's results from earlier sessions, where the protocol asks for {"saved": NAME}.
#pragma once

#include "base/findings.h"
#include "plan/study.h"
#include "store/store.h"

// Puts them into the study, which is proved again, and into `wanted`, to be stored with the
// session. Refuses a subject who lacks one.
bool saved_values_supply(Study *study, Store *store, SessionDef *wanted, Findings *findings,
                         Error *error);
