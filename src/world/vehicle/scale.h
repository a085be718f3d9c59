// A vehicle made larger or smaller about the road under its rear face.
#pragma once

#include "world/vehicle/rear_view.h"

// It shares its indices and textures with the model, which must outlive it.
typedef struct {
    Vehicle vehicle;
    RearView rear_view;
} ScaledVehicle;

ScaledVehicle *scaled_vehicle_create(const Vehicle *model, const RearView *view, double width_m);
void scaled_vehicle_destroy(ScaledVehicle *scaled);
