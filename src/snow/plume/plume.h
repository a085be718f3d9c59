// The snow that the blade casts aside and the wake lifts, or in rain the spray from the wheels.
#pragma once

#include "snow/cloud.h"
#include "snow/wind/air_flow.h"
#include "world/vehicle/rear_view.h"

enum { PLUME_SAMPLES = 8 };

// The cloud over the rear face at one instant, before it is scaled.
typedef struct {
    bool is_taken;
    int64_t number;
    Veil veils[REAR_VIEW_SPOTS];
} PlumeSample;

// It only saves taking samples again, so it changes no frame. Zero it when the stage changes.
typedef struct {
    PlumeSample samples[PLUME_SAMPLES];
} Plume;

// Whether the vehicle throws anything up in this trial.
bool plume_is_thrown(const Stage *stage);
// Adds its puffs to an empty cloud, and about `grains` flakes to the flurry.
void plume_add(Plume *plume, const AirFlow *flow, const Scene *scene, double grains, Cloud *cloud,
               Flurry *flurry);
