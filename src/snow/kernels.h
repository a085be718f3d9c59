// The inner loops that run several lanes wide.
#pragma once

#include "base/lanes.h"
#include "snow/flurry.h"

enum { FLAKE_BATCH_LIMIT = 2048, FLAKE_BATCH_ROOM = FLAKE_BATCH_LIMIT + WIDEST_LANES };

// Some flakes on their way to the screen.
typedef struct {
    // place fills these:
    float at[3][FLAKE_BATCH_ROOM], velocity_mps[3][FLAKE_BATCH_ROOM];
    float diameter_m[FLAKE_BATCH_ROOM], opacity[FLAKE_BATCH_ROOM], brightness[FLAKE_BATCH_ROOM];
    uint32_t look[FLAKE_BATCH_ROOM];  // 24 random bits
    float color[3][FLAKE_BATCH_ROOM]; // light fills this
    // project fills these:
    float x_px[FLAKE_BATCH_ROOM], y_px[FLAKE_BATCH_ROOM];
    float dx_px[FLAKE_BATCH_ROOM], dy_px[FLAKE_BATCH_ROOM]; // the move during the exposure
    float width_px[FLAKE_BATCH_ROOM];
    float area_px[FLAKE_BATCH_ROOM]; // for a streak, its summed optical depth
    int32_t bin[FLAKE_BATCH_ROOM];   // see snow/marks.h
    int count;
} FlakeBatch;

// Expands clusters, of FLAKE_BATCH_LIMIT flakes at most, and keeps the flakes that may show.
typedef void PlaceKernel(const FlurrySetting *setting, const Cluster *clusters, int count,
                         FlakeBatch *batch);
// Sets `color` from the sky, by `brightness`, and from some groups of lights. `diameter_m` softens
// the inverse square, as it does within a puff of cloud.
typedef void LightKernel(const Lighting *lighting, int first_group, int group_count,
                         FlakeBatch *batch);
// Projects them, and returns how many have their centre on the screen.
typedef int ProjectKernel(const FlurrySetting *setting, FlakeBatch *batch);

typedef struct {
    PlaceKernel *place;
    LightKernel *light;
    ProjectKernel *project;
} Kernels;

Kernels kernels_choose(int lanes); // as lanes_usable takes its limit

PlaceKernel KERNEL_BUILDS(kernel_place);
LightKernel KERNEL_BUILDS(kernel_light);
ProjectKernel KERNEL_BUILDS(kernel_project);
