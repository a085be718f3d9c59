// What a researcher should hear about a design before running it.
#pragma once

#include "plan/plan.h"

// Prints each trap that the design falls into, once, as a warning. Returns how many there were.
// Flash safety is judged apart, since it depends on the screen.
size_t design_warnings_print(const Design *design);
