// The places on the pilot's panels that take the mouse, as they were last drawn.
#pragma once

#include "render/canvas.h"

enum { NO_PARAMETER = -1 };

// A click chooses the parameter, if there is one, and then does what the key does.
typedef struct {
    CanvasBox box;
    int parameter;
    const char *key; // or NULL
    int scroll_rows; // by which it moves the list
} PilotHotspot;

typedef struct {
    PilotHotspot *items;
    size_t count, capacity;
} PilotHotspots;

void pilot_hotspots_add(PilotHotspots *hotspots, PilotHotspot hotspot);
// The last one added there, or NULL.
const PilotHotspot *pilot_hotspots_at(const PilotHotspots *hotspots, CanvasPoint point);
