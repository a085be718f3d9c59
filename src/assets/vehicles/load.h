// Reads a vehicle from a model, or from a description that names one.
#pragma once

#include "base/file_set.h"
#include "world/vehicle/vehicle.h"

Vehicle *vehicle_load(FileSet *files, const char *name, Error *error);
