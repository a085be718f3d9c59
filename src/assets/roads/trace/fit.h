// Smooths a trace's points into a road's reference line.
#pragma once

#include "assets/roads/trace/trace.h"
#include "world/road/survey.h"

typedef enum { TRACE_GUESS_LOOP, TRACE_OPEN, TRACE_LOOP } TraceShape;

// Wiggles shorter than `smoothing_m` go; 0 suits it to the points' noise. It overwrites them.
bool trace_fit(Survey *survey, Trace *trace, double smoothing_m, TraceShape shape, Error *error);
