// A frame's scenery, set up for the kernels that draw its rows.
#pragma once

#include "render/cpu/texture.h"
#include "render/cpu/triangle.h"
#include "render/prepare/frame.h"

enum { SCENERY_CHUNK_TRIANGLES = 128 };

typedef struct {
    ScreenTriangle screen;
    Material material;
    const SceneryVertex *corners[3];
} SceneryTriangle;

// The rows whose centres it spans.
typedef struct {
    uint16_t first, end;
} RowRange;

// Some neighbouring triangles of a batch. The near plane may cut each in two.
typedef struct {
    const SceneryBatch *batch;
    size_t first_index;
    int count;
    RowRange all_rows, rows[2 * SCENERY_CHUNK_TRIANGLES];
    SceneryTriangle triangles[2 * SCENERY_CHUNK_TRIANGLES];
} SceneryChunk;

// It starts as {0}.
typedef struct {
    CpuTexture textures[TEXTURE_COUNT];
    size_t chunk_count, chunk_capacity; // in the order of drawing
    SceneryChunk *chunks;
} CpuScenery;

void cpu_scenery_load(CpuScenery *scenery, const SceneryTextures *textures, Workers *workers);
void cpu_scenery_release(CpuScenery *scenery);
// Shares the frame's triangles out into chunks, each of which must then be set up, on any thread.
void cpu_scenery_begin(CpuScenery *scenery, const Frame *frame);
void cpu_scenery_set_up(const CpuScenery *scenery, const Frame *frame, int number);
// Whether solid scenery is nearer than a depth at the pixel nearest to a place.
bool cpu_scenery_hides(const CpuScenery *scenery, const View *view, const float at[2],
                       float depth_m);

// From places about the eye to DeepPoints.
mat4s deep_from_world(const FrameSetting *setting);
