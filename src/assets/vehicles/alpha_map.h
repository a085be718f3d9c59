// The alpha of a texture that repeats, at a place and over a patch.
#pragma once

#include "base/arena.h"
#include "world/vehicle/vehicle.h"

enum { ALPHA_BLOCK = 4 }; // texels to the side of the finest block

typedef struct {
    uint8_t least, most;
} AlphaRange;

typedef struct {
    const VehicleTexture *texture;
    int level_count;
    struct {
        int width, height;
        AlphaRange *blocks; // each level's are twice as wide and as tall as the last's
    } levels[16];
} AlphaMap;

AlphaMap alpha_map_create(Arena *arena, const VehicleTexture *texture);
double alpha_map_at(const AlphaMap *map, const float uv[2]); // bilinear, from 0 to 1
// It holds every alpha from `low` to `high`, and perhaps some from around them.
AlphaRange alpha_map_range(const AlphaMap *map, const float low[2], const float high[2]);
