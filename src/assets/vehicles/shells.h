// The connected surfaces of a model, whatever parts and materials they were filed under.
#pragma once

#include "assets/vehicles/draft.h"

typedef struct {
    size_t count;
    uint32_t *of_vertex;
    Bounds *bounds;
    double *reach_m; // seen from the side, how far each extends from the middle of its bounds
} Shells;

// They live in the draft's arena.
Shells shells_find(Draft *draft);
