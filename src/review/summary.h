// A design in plain words, on standard output.
#pragma once

#include "plan/plan.h"

// The factors, their ordering, the counts of trials and how long a session takes.
bool design_summary_print(const Design *design, Error *error);
// The verdict of WCAG 2.3.1 on every condition at its closest gap.
void design_flashes_print(const Design *design);
// Cues that are part of real driving, but that a researcher may want to remove.
void design_notes_print(const Design *design);
