// The processor sends only the clusters and the coarse cloud. The GPU expands,
// moves, lights and draws the flakes, and nothing is read back.
#pragma once

#include "render/gl/gl.h"
#include "snow/snow.h"

typedef struct GpuFlakes GpuFlakes;

// The snow must outlive it.
GpuFlakes *gpu_flakes_create(Snow *snow, int width, int height, Error *error);
void gpu_flakes_destroy(GpuFlakes *gpu);
// Takes the memory that the snow's stage will need, so that its frames take none.
bool gpu_flakes_prepare(GpuFlakes *gpu, FlakeBlending blending, Error *error);
// Returns premultiplied colour, to lay over the scene. The frame's uniform block must be up to
// date.
const Target *gpu_flakes_draw(GpuFlakes *gpu, const Flurry *flurry);
// Of the last frame, for which it waits.
int gpu_flakes_in_view(const GpuFlakes *gpu);
