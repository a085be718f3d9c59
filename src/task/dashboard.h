// What lies over the scene when the subject drives.
#pragma once

#include <stdbool.h>

// All zero shows nothing.
typedef struct {
    bool bonnet, speedometer;
    bool in_kmh;
    double speed_mps;
    bool probe_lit;
    double faded; // how far the whole picture has gone toward the blank field, 0 to 1
} Dashboard;
