// What a working winter vehicle looks like beyond its flat colours: shade in its recesses, and snow
// caked on its lower parts and its rim. It is a map over the vehicle as seen from behind.
#pragma once

#include <stdint.h>

enum { GRIME_SIDE = 256 };

#define CRUST_REFLECTANCE 0.62

// A surface becomes mix(its own reflectance, CRUST_REFLECTANCE, crust) * (1 - shade).
typedef struct {
    uint8_t shade, crust; // 255 is 1
} Grime;

// Both grids are GRIME_SIDE squared, the bottom row first. Where there is no vehicle, the depth is
// infinite.
void grime_from_depths(const float *depth_m, double width_m, double height_m, Grime *map);
