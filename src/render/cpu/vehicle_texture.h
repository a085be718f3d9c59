// A vehicle's texture with its mipmaps. It may have any size, repeats, and is filtered as light.
#pragma once

#include "render/prepare/floats.h"
#include "world/vehicle/vehicle.h"

enum { VEHICLE_MIP_LIMIT = 16 };

typedef struct {
    int count;
    VehicleTexture mips[VEHICLE_MIP_LIMIT]; // the first is the vehicle's own
    float light_of_code[256];
} VehicleMips;

void vehicle_mips_make(VehicleMips *mips, const VehicleTexture *texture);
void vehicle_mips_release(VehicleMips *mips);
// Blended from the two mips about a level.
vec3s vehicle_mips_read(const VehicleMips *mips, float u, float v, float level);
