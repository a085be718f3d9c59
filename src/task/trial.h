// One planned trial.
#pragma once

#include <stdint.h>

#include "base/limits.h"
#include "protocol/params.h"

typedef enum { PHASE_PRACTICE, PHASE_MAIN } Phase;

typedef struct {
    Phase phase;
    int block;  // from 1; 0 in practice
    int number; // the place in the plan, from 1
    uint32_t seed;
    uint32_t levels[LIMIT_FACTORS]; // the level of each of the protocol's factors
    int track;                      // its adaptive track, from 1; 0 for none
    int side;              // 0 or 1, each equally often in a condition, for a task to balance by
    double second_start_m; // drawn apart from start_m, for a task that shows a second scene
    Params params;         // drawn, with start_m; the rest may still be automatic
} Trial;
