// Adds the vehicle and its shadow to the scene, at the contrast that the trial asks for.
#pragma once

#include "base/error.h"
#include "render/prepare/vehicle.h"

typedef struct VehiclePass VehiclePass;

VehiclePass *vehicle_pass_create(int width, int height, Error *error);
void vehicle_pass_destroy(VehiclePass *pass);
bool vehicle_pass_load(VehiclePass *pass, const VehicleImage *image, Error *error);

// For a vehicle that shows. This draws it on its own, and finds its mean luminance.
void vehicle_pass_measure(const VehiclePass *pass, const VehicleImage *image, const View *view);
// Then this shades it into the bound scene target, behind whatever the depth buffer has nearer.
void vehicle_pass_draw(const VehiclePass *pass, const VehicleImage *image);
void vehicle_pass_read_coverage(const VehiclePass *pass, PixelRect rect, float *coverage);
