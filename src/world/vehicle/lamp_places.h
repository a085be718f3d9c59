// Where lamps can sit on a vehicle's rear.
#pragma once

#include "protocol/lights.h"
#include "world/vehicle/vehicle.h"

// The bundled configurations are laid out for the plow or the car. This shrinks one onto a smaller
// vehicle. `name` is Params.lights: a researcher's own lamps stay exactly where they were put.
void vehicle_fit_lights(const Vehicle *vehicle, const char *name, Lights *lights);
// For a vehicle that has been scaled. Again, only bundled lamps move.
void vehicle_scale_lights(double factor, const char *name, Lights *lights);
// The first lamp that would hang in the air beside or above the vehicle, or NULL.
const Lamp *vehicle_stray_lamp(const Vehicle *vehicle, const Lights *lights);
