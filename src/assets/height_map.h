// Reads a height map from a grey PNG.
#pragma once

#include "base/file_set.h"
#include "world/terrain/map.h"

TerrainMap *terrain_map_load(const SourceFile *file, Error *error);
