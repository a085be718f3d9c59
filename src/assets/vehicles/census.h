// Counts a model's triangles from its bytes, since importing too many would take a minute.
#pragma once

#include "base/file_set.h"

// No more than the file holds, and exact for OBJ and glTF. 0 when it cannot be told.
size_t census_triangles(const SourceFile *model);
