// A height map: a PNG in which black is low, white is high and north is up.
#pragma once

#include <stdint.h>

#include "base/file_set.h"

typedef struct TerrainMap TerrainMap;

TerrainMap *terrain_map_load(const SourceFile *file, Error *error);
void terrain_map_destroy(TerrainMap *map);

// From 0 for black to 1 for white, and smooth between pixels. The place is in widths of the map
// from its south-west corner. Past its edges the map mirrors.
double terrain_map_level(const TerrainMap *map, double east, double north);
// Equal for maps with the same pixels.
uint64_t terrain_map_checksum(const TerrainMap *map);
