// Walks the experimenter through measuring the rig, on its own screen.
#pragma once

#include "base/findings.h"
#include "platform/window.h"
#include "rig/rig.h"

// Saves the rig to `path` after the geometry, and again after the luminance.
bool calibration_screen_run(Rig *rig, const char *path, WindowDef window, Findings *findings,
                            Error *error);
