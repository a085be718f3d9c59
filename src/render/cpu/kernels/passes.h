// The passes over a row, as the kernels of one instruction set call each other.
#pragma once

#include "render/cpu/band.h"
#include "render/cpu/kernels/rows.h"

// For the LANES rows from `low`.
void KERNEL(scenery_find_spans)(const CpuScenery *scenery, SpanList *lists, int low);
// Fills the row's colour and its nearness.
void KERNEL(scenery_draw_row)(const CpuScenery *scenery, const Frame *frame, const SpanList *list,
                              const PixelRow *row, int32_t *nearest);

void KERNEL(vehicle_light_piece)(const CpuVehicle *vehicle, const Frame *frame, int number,
                                 VehicleWorkspace *space);
void KERNEL(vehicle_sample_strip)(const CpuVehicle *vehicle, const Frame *frame, int strip,
                                  VehicleWorkspace *space);
// Adds the daylight of a sampled row, under its grime.
void KERNEL(vehicle_sum_row)(const CpuVehicle *vehicle, const Frame *frame, int y,
                             VehicleSums *sums);
void KERNEL(vehicle_draw_row)(const CpuVehicle *vehicle, const Frame *frame,
                              const PixelRow *target);

void KERNEL(lamps_add_faces)(const CpuLamps *lamps, const Frame *frame, const PixelRow *row);
RowsBetween KERNEL(lamps_glow_at)(const CpuLamps *lamps, const Frame *frame, int y,
                                  GlowWorkspace *space);

void KERNEL(flakes_lay_over)(const CpuFlakes *flakes, const Frame *frame, const PixelRow *row,
                             bool keeps_opacity, FlakeWorkspace *space);

// `glow` may be NULL. Returns whether all of the row's light was finite.
bool KERNEL(encode_row)(const PixelRow *row, const Frame *frame, const Encoding *encoding,
                        const RowsBetween *glow, uint32_t *pixels);

// Where a triangle begins and ends at some heights.
LANES_INLINE void triangle_bounds_at(const ScreenTriangle *triangle, Lanes y, Lanes *left,
                                     Lanes *right) {
    const ScreenEdge *lefts = triangle->left_edges, *rights = triangle->right_edges;
    *left = lanes_max(lefts[0].at_zero + lefts[0].per_y * y, lefts[1].at_zero + lefts[1].per_y * y);
    *right =
        lanes_min(rights[0].at_zero + rights[0].per_y * y, rights[1].at_zero + rights[1].per_y * y);
}
