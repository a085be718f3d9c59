// What a researcher should hear about a design before running it.
#pragma once

#include "plan/plan.h"

// Warns of each stimulus trap that the design falls into, once.
void design_warnings_print(const Design *design);
// Warns of each parameter that is set to no effect.
void design_idle_print(const Design *design);
// `place` is NULL for a default.
void design_warn_at(const Protocol *protocol, const Json *place, const char *advice);
