// Adds the vehicle and its shadow to the scene, at the contrast that the trial asks for.
#pragma once

#include "render/frame_block.h"

typedef struct VehiclePass VehiclePass;

// With `on_processor`, it does what it can without OpenGL, and gives the same picture.
VehiclePass *vehicle_pass_create(int width, int height, bool on_processor, Error *error);
void vehicle_pass_destroy(VehiclePass *pass);
bool vehicle_pass_prepare(VehiclePass *pass, const Stage *stage, Error *error);

// Draws the vehicle on its own, and finds its mean luminance.
void vehicle_pass_measure(VehiclePass *pass, const Scene *scene, const View *view);
// Then shades it into the bound scene target, behind whatever the depth buffer has nearer.
void vehicle_pass_draw(const VehiclePass *pass, const Scene *scene, const View *view,
                       double transmittance);
// The share of each pixel of the screen that it last covered, the bottom row first.
void vehicle_pass_read_coverage(const VehiclePass *pass, float *coverage);
