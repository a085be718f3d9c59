// Learning a wheel, pedals or a button box, and saving them with the rig.
#pragma once

#include "base/findings.h"
#include "platform/window.h"

typedef struct {
    const char *rig_path; // NULL for the usual one
    const char *task;     // NULL asks on the screen
    bool show_only;       // describe the controls, and change nothing
    bool forget;          // those of `task`, or all of them
    WindowDef window;
} ControlsRequest;

bool controls_learn(const ControlsRequest *request, Findings *findings, Error *error);
