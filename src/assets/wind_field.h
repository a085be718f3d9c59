// Reads a wind field from its JSON file.
#pragma once

#include "base/file_set.h"
#include "world/weather/wind_field.h"

// Release the field after a failure too.
bool wind_field_read(WindField *field, const SourceFile *file, Error *error);
