// Finds the nearest triangle at each sample and sums each pixel's, on the processor. Software
// OpenGL takes three times as long, since it shades every layer of every sample.
#pragma once

#include "render/vehicle/lattice.h"
#include "render/vehicle/mesh.h"

enum { RASTER_ID_BITS = 14, RASTER_TRIANGLE_LIMIT = (1 << RASTER_ID_BITS) - 1 };

// Two texels of four floats.
typedef struct {
    float shade[4];
    float coverage, unused[3];
} PixelSum;

typedef struct CpuRaster CpuRaster;

CpuRaster *cpu_raster_create(void);
void cpu_raster_destroy(CpuRaster *raster);
// The sums of the tile's pixels, the bottom row first, valid until the next call. Every corner must
// lie between the near and far planes.
const PixelSum *cpu_raster_draw(CpuRaster *raster, const Tile *tile, const LitCorner *corners,
                                size_t triangle_count, bool cull_back_faces);
