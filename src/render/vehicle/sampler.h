// Draws the vehicle many times finer than the screen, and averages that into pixels.
#pragma once

#include "render/vehicle/cpu_raster.h"

enum { SAMPLE_TARGET_COUNT = 5 };

// It starts as {0}, which is safe to destroy.
typedef struct {
    Target samples[SAMPLE_TARGET_COUNT]; // from small to large
    // The size of the screen, and defined within the vehicle's rectangle. Colour and daylight are
    // summed over the covered share of each pixel.
    Target pixels;   // colour
    GLuint daylight; // luminance by overcast day, and the covered share
    GLuint grime;
    GLuint resolve_program, empty_array;
    // Only where the processor may sample in OpenGL's place:
    CpuRaster *raster;
    LitCorner *corners;
    GLuint sums, summed_program;
} VehicleSampler;

bool vehicle_sampler_create(VehicleSampler *sampler, int width, int height, bool on_processor,
                            Error *error);
void vehicle_sampler_destroy(VehicleSampler *sampler);
void vehicle_sampler_prepare(const VehicleSampler *sampler, const VehicleMesh *mesh,
                             const Stage *stage);
void vehicle_sampler_draw(const VehicleSampler *sampler, const VehicleMesh *mesh,
                          const Scene *scene, const View *view, const VehicleBounds *bounds);
