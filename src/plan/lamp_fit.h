// The one lamp_gain that fits every condition of a design.
#pragma once

#include "assets/assets.h"
#include "plan/cells.h"

// The cells must have been proved. The gain is NAN unless one of them asks for "fit".
bool cells_fit_lamp_gain(const CellTable *table, Assets *assets, double *gain, Error *error);
