// The pilot in its window, until the experimenter quits.
#pragma once

#include "base/findings.h"
#include "plan/study.h"
#include "platform/window.h"
#include "render/renderer.h"

typedef struct {
    StudyDef study;
    const char *database;
    const char *rig_path; // NULL for the usual one
    bool seed_given;
    uint32_t seed;
    WindowDef window;
    Backend backend;
} PilotDef;

bool pilot_run(const PilotDef *def, Findings *findings, Error *error);
