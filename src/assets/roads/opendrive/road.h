// One <road> of an OpenDRIVE file.
#pragma once

#include "assets/roads/xml.h"
#include "world/road/road.h"

typedef struct OpenDriveRoad OpenDriveRoad;

const OpenDriveRoad *opendrive_road_read(Arena *arena, const Xml *element, Edition edition,
                                         Error *error);
double opendrive_road_length_m(const OpenDriveRoad *road);
// How much of it has only oncoming lanes for a driver going that way.
double opendrive_road_against_traffic_m(const OpenDriveRoad *road, bool backward);
// `along_m` from the end at which it is entered, as a driver going that way sees it.
RoadPoint opendrive_road_point(const OpenDriveRoad *road, double along_m, bool backward);
