// One cell of the crossed factors. Its start_m is a place that its trials may start from.
#pragma once

#include <stdint.h>

#include "base/limits.h"
#include "protocol/params.h"

typedef struct {
    char label[256]; // "weather=fog, speed_delta_mph=-5", or "every trial" without factors
    uint32_t levels[LIMIT_FACTORS];
    int track;       // from 1; 0 for none
    int repetitions; // for a subject who sees it
    Params typical;  // each draw at its middle
    // In these two, timeout_s ends when the vehicle, and the scene, leave the screen.
    Params closest;  // the draws and the adaptive level that bring the plow nearest
    Params farthest; // those that take it farthest, into the thickest air
} Condition;
