// A rig's calibration in words, and what is amiss with it.
#pragma once

#include "rig/rig.h"

// `now` is the monitor in front of us, which may be unknown.
void rig_summarize(const Rig *rig, const Monitor *now, Findings *findings);
