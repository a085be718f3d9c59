// Whether a rig's calibration is true of the screen in front of us.
#pragma once

#include "rig/rig.h"

// What has changed since it was measured, as in monitor_difference, or NULL. For a change, `words`
// gets sentences that say what it was, and what to do.
const char *rig_find_change(const Rig *rig, const Monitor *now, Buffer *words);
// Whether a width and a distance look like a slip of unit or digit. Then `words` gets a sentence.
bool rig_geometry_is_implausible(double width_cm, double distance_cm, const Monitor *monitor,
                                 Buffer *words);
// The gravest of those two, or else that no monitor is stored to compare with.
bool rig_find_doubt(const Rig *rig, const Monitor *now, Buffer *words);
