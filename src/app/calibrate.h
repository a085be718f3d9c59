// Measuring a rig, and saving it.
#pragma once

#include "base/findings.h"
#include "platform/window.h"

// With no measurement given, the screen guides the experimenter through them all.
typedef struct {
    const char *rig_path;                // NULL for the usual one
    bool show_only;                      // describe the rig, and change nothing
    double screen_width_cm, distance_cm; // 0 when not given
    const char *readings_path;           // or NULL
    bool this_monitor;                   // what is saved holds for the monitor as it is now
    WindowDef window;
} CalibrateDef;

bool calibrate_rig(const CalibrateDef *def, Findings *findings, Error *error);
