// Draws the vehicle many times finer than the screen, and averages that into pixels.
#pragma once

#include "render/gl/vehicle_mesh.h"

// It starts as {0}, which is safe to destroy.
typedef struct {
    Target samples; // of one tile
    // The size of the screen, and defined within the vehicle's rectangle. Colour and daylight are
    // summed over the covered share of each pixel.
    Target pixels;   // colour
    GLuint daylight; // luminance by overcast day, and the covered share
    GLuint grime;
    GLuint resolve_program, empty_array;
} VehicleSampler;

bool vehicle_sampler_create(VehicleSampler *sampler, int width, int height, Error *error);
void vehicle_sampler_destroy(VehicleSampler *sampler);
void vehicle_sampler_load(const VehicleSampler *sampler, const VehicleImage *image);
void vehicle_sampler_draw(const VehicleSampler *sampler, const VehicleMesh *mesh,
                          const VehicleImage *image, const View *view);
