// Marker posts, street lamps and the power line, as straight bars.
#pragma once

#include "render/prepare/landscape/site.h"

typedef struct {
    Color color;
    double retroreflection, glow;
    double blur_px; // bright bars get more, since the display would clip a sharp one to a flicker
} Finish;

typedef struct {
    Vec3 from, to;
    double width_m, street_lux;
    const Finish *finish;
} Bar;

// It starts as {0}.
typedef struct {
    size_t count, capacity;
    Bar *bars; // of each kind, from the far end of the road back
} Furniture;

void furniture_prepare(Furniture *furniture, const Site *site, const Stage *stage);
void furniture_release(Furniture *furniture);
