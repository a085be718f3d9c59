// How the ground and the hour move on under the weather. Trials never use it, so that none depends
// on the one before.
#pragma once

#include "protocol/params.h"

// The parameters after `seconds` of their own snow and rain. Only snow_depth_cm, wetness,
// road_surface and time_of_day change.
Params weathering_advance(const Params *params, double seconds);
