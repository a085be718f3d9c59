// Which cells share an adaptive track, and how its trials are divided among them.
#pragma once

#include "plan/cells.h"

// Gives each cell its track and its repetitions.
bool cells_assign_tracks(CellTable *table, Error *error);
