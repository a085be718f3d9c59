// The air of a trial: its wind, with any wind field set down beside the road.
#pragma once

#include "snow/wind/wind.h"
#include "world/weather/wind_field.h"

typedef struct {
    Wind wind;
    WindField field;  // a copy, whose grid is still the stage's
    Pose site;        // the field's origin and axes
    double stray_mps; // the most that the field's wind ever differs from the wind outside it
} AirFlow;

void air_flow_init(AirFlow *flow, const Stage *stage);
// At a place in the world, given the wind outside the field at that moment.
Vec3 air_flow_at(const AirFlow *flow, Vec3 world, Vec3 outside_mps);
