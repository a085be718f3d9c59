// The R scripts of an export: one for each chapter of the report that has a headline.
#pragma once

#include "app/databases.h"
#include "export/format.h"

// Puts them in `def`'s extras, which last as long as the arena.
bool analysis_scripts_add(ExportDef *def, Arena *arena, const DatasetDef *databases,
                          const Dataset *exported, Error *error);
