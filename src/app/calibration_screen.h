// Walks the experimenter through measuring the rig, on its own screen.
#pragma once

#include "base/findings.h"
#include "platform/window.h"
#include "rig/rig.h"

// Saves the rig to `path` after the geometry, and again after the luminance. `monitor` gets the one
// that it ran on.
bool calibration_screen_run(Rig *rig, const char *path, WindowDef window, Monitor *monitor,
                            Findings *findings, Error *error);
