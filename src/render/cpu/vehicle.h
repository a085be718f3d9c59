// The vehicle, sampled 16 times in each pixel. Only the strips of the screen in which one of its
// corners has moved or changed its light are sampled again.
#pragma once

#include "render/cpu/rows.h"
#include "render/cpu/scenery.h"
#include "render/cpu/vehicle_texture.h"

enum { VEHICLE_SAMPLES = 16, VEHICLE_STRIP_ROWS = 8 };
enum { PIECE_TRIANGLE_LIMIT = 256, PIECE_VERTEX_LIMIT = 3 * PIECE_TRIANGLE_LIMIT };

// The planes of a piece's vertices, and of the same once they are lit. LIT_SHADE is the colour in
// this frame's light, and then the luminance by overcast day. Under a texture that last is instead
// how far the surface faces up, from 0 to 1.
enum { VERTEX_AT = 0, VERTEX_NORMAL = 3, VERTEX_UV = 6, VERTEX_PLANES = 8 };
enum { LIT_POINT = 0, LIT_SHADE = 3, LIT_PLANES = 7 };

// A part with a texture.
typedef struct {
    const VehicleMips *mips;
    vec3s daylight_up, daylight_down; // what it reflects by overcast day, for a white texel
} TexturedPart;

typedef struct {
    ScreenTriangle screen;
    vec4s shade, shade_rises[2];  // at the first corner, and from there to the other two
    int cover;                    // how many of a pixel's samples it may take
    bool is_even;                 // it has one shade all over
    const TexturedPart *textured; // or NULL
    float uv[2], uv_rises[2][2], mip_level;
} VehicleTriangle;

// Some triangles of one part, with their own copy of their vertices.
typedef struct {
    size_t part;
    int vertex_count; // a whole number of the widest vectors
    int triangle_count;
    float *vertices, *lit; // planes of vertex_count
    uint16_t corners[3 * PIECE_TRIANGLE_LIMIT];
    // Those that may show:
    int count;
    VehicleTriangle *triangles;
    RowRange rows[2 * PIECE_TRIANGLE_LIMIT], all_rows;
    RowRange changed_rows; // in this frame
} VehiclePiece;

typedef struct {
    double daylight, coverage;
} VehicleSums;

// It starts as {0}.
typedef struct {
    size_t piece_count, texture_count;
    VehiclePiece *pieces;
    VehicleMips *textures;
    TexturedPart *textured_parts;
    CpuTexture grime;
    // Planes of the screen's size, defined within `rect`. Colour and daylight are summed over the
    // covered share of each pixel.
    int stride;
    ColorRow shades;
    float *coverage;
    PixelRect rect;
    VehicleSums *strip_sums;
    size_t stale_count;
    int *stale_strips;
    float mean_daylight;
} CpuVehicle;

// What a thread works in.
typedef struct {
    float lit[LIT_PLANES * PIECE_VERTEX_LIMIT];
    float *nearness; // for each sample of a row of pixels
    int32_t *nearest;
    size_t count, capacity;
    struct StripTriangle {
        const VehicleTriangle *triangle;
        RowRange rows;
    } * triangles; // of a strip
} VehicleWorkspace;

void cpu_vehicle_load(CpuVehicle *vehicle, const Frame *frame);
void cpu_vehicle_release(CpuVehicle *vehicle);
void vehicle_workspace_open(VehicleWorkspace *space, int width);
void vehicle_workspace_close(VehicleWorkspace *space);

// A frame in which it shows takes these in turn. After each piece is lit by a kernel:
void cpu_vehicle_set_up(const CpuVehicle *vehicle, const Frame *frame, int number,
                        const float *lit);
void cpu_vehicle_find_stale_strips(CpuVehicle *vehicle, const Frame *frame);
// After each of those is sampled by a kernel:
void cpu_vehicle_find_mean(CpuVehicle *vehicle);

// Row y of its planes.
static inline ColorRow cpu_vehicle_row(const CpuVehicle *vehicle, int y) {
    ColorRow row = vehicle->shades;
    for (int i = 0; i < 4; i++) row.planes[i] += (ptrdiff_t)y * vehicle->stride;
    return row;
}
