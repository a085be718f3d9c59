// Reads a road from a file of any format.
#pragma once

#include "base/file_set.h"
#include "world/road/road.h"

// `road_id` picks one road of an OpenDRIVE file; "" takes its longest run of linked roads.
Road *road_load(FileSet *files, const char *name, const char *road_id, Error *error);
