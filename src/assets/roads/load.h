// Reads a road from a file of any format.
#pragma once

#include "base/buffer.h"
#include "base/file_set.h"
#include "world/road/road.h"

// `road_id` lists a route through an OpenDRIVE file; "" takes its longest run of linked roads.
Road *road_load(FileSet *files, const char *name, const char *road_id, Error *error);
// Adds sentences on any longer routes that the road's file has, through its junctions.
void road_suggest_routes(Buffer *out, FileSet *files, const Road *road);
