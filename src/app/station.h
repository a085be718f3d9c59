// The screen and the controls that a subject sits at, opened and checked.
#pragma once

#include "app/pages/painter.h"
#include "base/findings.h"
#include "markers/markers.h"
#include "platform/input.h"
#include "platform/pacer.h"
#include "render/canvas.h"
#include "render/renderer.h"
#include "rig/rig.h"
#include "session/record.h"

typedef struct {
    WindowDef window;
    const Rig *rig;
    const Plan *plan;
    int flakes;
    Backend backend;
    bool accept_unsynced, portable_input, photodiode;
    MarkerDestinations markers;
    bool without_controls; // only to look at
} StationDef;

typedef struct {
    Window *window;
    Pacer *pacer;
    Input *input;     // NULL offscreen, where nobody sits
    Markers *markers; // NULL where none are sent
    Renderer *renderer;
    Canvas *canvas;
    PagePainter *painter;
    bool photodiode;
    double frame_s;
    const Rig *rig;
    Apparatus apparatus;
    bool apparatus_changed; // since it was stored
    OnsetQuality worst_onset;
    Arena arena;                         // for the apparatus's texts
    const char *labels[TASK_ROLE_LIMIT]; // what each role's control is called on this keyboard
    char plain_labels[TASK_ROLE_LIMIT][32];
} Station;

bool station_open(Station *station, const StationDef *def, Findings *findings, Error *error);
void station_close(Station *station); // also after a failed open
