// The inner loops that run several lanes wide. Each exists for AVX2 and for any processor.
#pragma once

#include "snow/flurry.h"

enum { SHEAF_LIMIT = 2048, SHEAF_ROOM = SHEAF_LIMIT + 16 };

// Some flakes on their way to the screen.
typedef struct {
    // place fills these:
    float at[3][SHEAF_ROOM], velocity_mps[3][SHEAF_ROOM];
    float diameter_m[SHEAF_ROOM], opacity[SHEAF_ROOM], brightness[SHEAF_ROOM];
    uint32_t look[SHEAF_ROOM];  // 24 random bits
    float color[3][SHEAF_ROOM]; // light fills this
    // project fills these:
    float x_px[SHEAF_ROOM], y_px[SHEAF_ROOM];
    float dx_px[SHEAF_ROOM], dy_px[SHEAF_ROOM]; // the move during the exposure
    float width_px[SHEAF_ROOM];
    float area_px[SHEAF_ROOM]; // for a streak, its summed optical depth
    int32_t bin[SHEAF_ROOM];   // see snow/marks.h
    int count;
} Sheaf;

// Two rows of premultiplied RGBA, to be mixed.
typedef struct {
    const float *below, *above;
    float share_above;
} Backdrop;

// Expands clusters, of SHEAF_LIMIT flakes at most, and keeps the flakes that may show.
typedef void PlaceKernel(const FlurrySetting *setting, const Cluster *clusters, int count,
                         Sheaf *sheaf);
// Sets `color` from the sky, by `brightness`, and from some groups of lights. `diameter_m` softens
// the inverse square, as it does within a puff of cloud.
typedef void LightKernel(const Lighting *lighting, int first_group, int group_count, Sheaf *sheaf);
// Projects them, and returns how many have their centre on the screen.
typedef int ProjectKernel(const FlurrySetting *setting, Sheaf *sheaf);
// Turns a row of summed optical depths, of an even width, into premultiplied colour over a
// backdrop.
typedef void CoverKernel(float *sums, Backdrop behind, int width);
// The same, but it writes half floats and clears the row.
typedef void ResolveKernel(float *sums, Backdrop behind, int width, uint16_t *halves);

typedef struct {
    PlaceKernel *place;
    LightKernel *light;
    ProjectKernel *project;
    CoverKernel *cover;
    ResolveKernel *resolve;
} Kernels;

// The fastest that this processor runs, or the portable ones.
Kernels kernels_choose(bool portable);

PlaceKernel kernel_place_portable, kernel_place_avx2;
LightKernel kernel_light_portable, kernel_light_avx2;
ProjectKernel kernel_project_portable, kernel_project_avx2;
CoverKernel kernel_cover_portable, kernel_cover_avx2;
ResolveKernel kernel_resolve_portable, kernel_resolve_avx2;
