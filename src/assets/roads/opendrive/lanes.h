// The lanes of one OpenDRIVE road, and which way their traffic goes.
#pragma once

#include "assets/roads/opendrive/records.h"

typedef struct {
    bool keeps_left;
    Records offset;
    Records sections[2]; // of the left side and of the right
} Lanes;

bool lanes_read(Lanes *lanes, Arena *arena, const Xml *road, Edition edition, Error *error);
// Sets the point's edges, centre line and lane, as a driver going that way sees them. Returns false
// if that lane is an oncoming one, for want of any other.
bool lanes_place(const Lanes *lanes, double s_m, bool backward, RoadPoint *point);
