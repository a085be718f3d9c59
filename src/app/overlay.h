// Lets it snow over whatever is on the screen, and then gives its frame rate as JSON.
#pragma once

#include "base/findings.h"
#include "render/renderer.h"

typedef struct {
    Params params;
    RendererDef picture; // the display gives its size
    int display;
    double seconds; // INFINITY until it is asked to quit
} OverlayDef;

bool overlay_show(const OverlayDef *def, Findings *findings, Error *error);
