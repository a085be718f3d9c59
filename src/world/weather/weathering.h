// How the weather changes the ground.
#pragma once

#include "protocol/params.h"

// The wetness that is set, or else what an hour of the rain leaves on dry ground.
double weathering_wetness(const Params *params);
// Between tyre and road, on that surface at that wetness.
double weathering_friction(const Params *params);
// The parameters after `seconds` of their own snow and rain. Only snow_depth_cm, wetness,
// road_surface and time_of_day change. Trials never use it, so that none depends on the one before.
Params weathering_advance(const Params *params, double seconds);
