// What happens just above the road: snow that the wind snakes over it, and the splashes of rain.
#pragma once

#include "snow/cloud.h"
#include "snow/wind/air_flow.h"

// Whether the wind of this trial ever lifts snow.
bool surface_has_snakes(const Params *params, const AirFlow *flow);
// Each adds about `flakes` flakes.
void surface_add_snakes(const AirFlow *flow, const Scene *scene, double flakes, Cloud *cloud,
                        Flurry *flurry);
void surface_add_splashes(const Scene *scene, double flakes, Flurry *flurry);
