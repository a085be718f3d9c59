// Mends what smoothing alone would turn into bumps and detours.
#pragma once

#include "assets/roads/trace/trace.h"

// Before the points are placed:
void trace_drop_empty_fixes(Trace *trace);
void trace_forget_no_data_heights(Trace *trace);

void trace_drop_spikes(Trace *trace);
// Replaces heights that are NAN and, in a recording, those far from their neighbours'.
void trace_mend_heights(Trace *trace);
// A long leg to a sharp corner is a straight, from which a curve through its ends would swing wide.
// This fills it with points, after which the trace has no `fixes`.
void trace_straighten_legs(Trace *trace);
