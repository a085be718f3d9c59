// Which way up a model is, as its wheels show it.
#pragma once

#include "assets/vehicles/draft.h"

// The axis that points away from the side on which several wheels stand, or AXIS_GUESS for none.
// `length` is the line that it lies along: 0, 1 or 2 for x, y or z.
Axis stance_find_up(Draft *draft, Bounds all, int length);
