#include "app/pilot/hotspots.h"

#include "base/memory.h"

void pilot_hotspots_add(PilotHotspots *hotspots, PilotHotspot hotspot) {
    RESERVE(hotspots->items, hotspots->capacity, hotspots->count + 1);
    hotspots->items[hotspots->count++] = hotspot;
}

const PilotHotspot *pilot_hotspots_at(const PilotHotspots *hotspots, CanvasPoint point) {
    for (size_t i = hotspots->count; i-- > 0;)
        if (canvas_box_holds(hotspots->items[i].box, point)) return &hotspots->items[i];
    return NULL;
}
