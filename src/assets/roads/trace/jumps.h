// Keeps the longest stretch of a trace that is one road. Both need the points, and leave them
// placed.
#pragma once

#include "assets/roads/trace/trace.h"

// Of a map's lines, those that follow on from each other are one road.
bool trace_choose_line(Trace *trace, Error *error);
// Cuts a trace where it leaps to another place, unless `joins`. Any long gap that stays is noted.
bool trace_cut_jumps(Trace *trace, bool joins, Error *error);
