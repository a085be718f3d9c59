// The flakes that a wind field's emitters let go.
#pragma once

#include "snow/flurry.h"
#include "snow/wind/air_flow.h"

// How many flakes they keep in the air.
double emitters_flake_count(const WindField *field);
// Draws about `flakes` at most. Where that is too few, each stands for several.
void emitters_add(const AirFlow *flow, const Scene *scene, double flakes, Flurry *flurry);
