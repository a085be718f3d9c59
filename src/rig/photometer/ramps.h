// Sorts patches into a ramp for each primary and one for grey, with repeats averaged.
#pragma once

#include "rig/photometer/patches.h"

enum { GREY = PRIMARY_COUNT, RAMP_COUNT };

typedef struct {
    Ramp ramps[RAMP_COUNT];          // each begins with black, but may have no more
    Vec3 black, tops[PRIMARY_COUNT]; // CIE XYZ
} Ramps;

bool ramps_gather(Ramps *ramps, const Patches *patches, Error *error);
// Its reading at code 255, or NULL.
const RampPoint *ramp_top(const Ramp *ramp);
