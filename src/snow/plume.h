// The snow that the blade casts aside and the wake lifts, or in rain the spray from the wheels.
#pragma once

#include "snow/air_flow.h"
#include "snow/cloud.h"

// Whether the vehicle throws anything up in this trial.
bool plume_is_thrown(const Params *params);
// Adds its puffs to an empty cloud, and about `grains` flakes to the flurry.
void plume_add(const AirFlow *flow, const Scene *scene, double grains, Cloud *cloud,
               Flurry *flurry);
// The share of the vehicle's contrast that it removes at this instant, from the starting gap.
// Over any five seconds the mean is the `plume` parameter.
double plume_share_at(const Stage *stage, double time_s);
