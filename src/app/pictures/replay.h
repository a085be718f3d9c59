// Shows a stored trial again as the subject saw it, or writes its frames.
#pragma once

#include "base/findings.h"
#include "render/renderer.h"
#include "store/sessions/replay.h"

typedef struct {
    const char *database;
    ReplayQuery query;
    const char *folder; // for the frames; NULL shows them in a window
    int every;          // from 1: the frames that are written are this far apart
    Backend backend;    // BACKEND_AUTO for the one that drew the trial
    WindowDef window;   // only its display counts
} ReplayDef;

bool replay_play(const ReplayDef *def, Findings *findings, Error *error);
