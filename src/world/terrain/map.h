// A height map: a picture in which black is low, white is high and north is up.
#pragma once

#include <stdint.h>

typedef struct TerrainMap TerrainMap;

// Copies the levels, whose top row comes first.
TerrainMap *terrain_map_create(int width, int height, const uint16_t *levels);
void terrain_map_destroy(TerrainMap *map);

// From 0 for black to 1 for white, and smooth between pixels. The place is in widths of the map
// from its south-west corner. Past its edges the map mirrors.
double terrain_map_level(const TerrainMap *map, double east, double north);
// Equal for maps with the same pixels.
uint64_t terrain_map_checksum(const TerrainMap *map);
