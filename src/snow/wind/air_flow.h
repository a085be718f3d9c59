// The air of a trial: its wind, with any wind field set down beside the road.
#pragma once

#include "snow/wind/field.h"
#include "snow/wind/wind.h"

typedef struct {
    Wind wind;
    WindField field;
    Pose site;        // the field's origin and axes
    double stray_mps; // the most that the field's wind ever differs from the wind outside it
} AirFlow;

bool air_flow_open(AirFlow *flow, const Stage *stage, Error *error);
void air_flow_close(AirFlow *flow); // also after a failure
// At a place in the world, given the wind outside the field at that moment.
Vec3 air_flow_at(const AirFlow *flow, Vec3 world, Vec3 outside_mps);
