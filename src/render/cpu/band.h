// The cpu back end's state, and the jobs that its kernels do. Each band of the screen is finished
// by one thread, a row at a time, so the picture is the same on any number of threads.
#pragma once

#include "base/lanes.h"
#include "render/cpu/flakes.h"
#include "render/cpu/lamps.h"
#include "render/cpu/vehicle.h"

// The pixels of one triangle in one row.
typedef struct {
    const SceneryTriangle *triangle;
    int first, end;
} PixelSpan;

typedef struct {
    size_t count, capacity;
    size_t solid_count; // these come first
    PixelSpan *spans;
} SpanList;

// What one thread works in.
typedef struct {
    PixelRow row;
    int32_t *nearest; // the span at each pixel of the row
    SpanList span_lists[WIDEST_LANES];
    VehicleWorkspace vehicle;
    GlowWorkspace glow;
    FlakeWorkspace flakes;
    bool is_broken;
} Workspace;

// What the threads share.
typedef struct {
    const Frame *frame;
    const Encoding *encoding;
    uint32_t *pixels; // as window_pixels
    CpuScenery scenery;
    CpuVehicle vehicle;
    CpuLamps lamps;
    CpuFlakes flakes;
} CpuPicture;

typedef struct {
    void (*light_piece)(const CpuVehicle *vehicle, const Frame *frame, int piece,
                        VehicleWorkspace *space);
    void (*sample_strip)(const CpuVehicle *vehicle, const Frame *frame, int strip,
                         VehicleWorkspace *space);
    void (*draw_band)(const CpuPicture *picture, int band, Workspace *space);
} CpuKernels;

extern const CpuKernels KERNEL_BUILDS(CPU_KERNELS);
