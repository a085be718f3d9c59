// Whether a subject at one place on a road sees the plow at every gap that a trial can reach.
#pragma once

#include "world/road/start.h"

// The road that a truck takes up ahead of its rear face.
#define SIGHT_VEHICLE_LENGTH_M 12.0

typedef enum {
    SIGHT_CLEAR,
    SIGHT_ROAD_ENDS,
    SIGHT_OVER_LIMIT,
    SIGHT_TOO_FAST,
    SIGHT_OFF_CENTRE,
    SIGHT_BEND,
    SIGHT_CREST,
    SIGHT_FAULT_COUNT,
} SightFault;

SightFault sight_fault_at(const Road *road, const StartNeeds *needs, double eye_s_m);
// Whether a bend or a crest hides the middle of a plow at that one gap, or it is out of the
// picture.
bool sight_is_blocked(const Road *road, double eye_s_m, double eye_height_m, double gap_m);
const char *sight_fault_text(SightFault fault); // a clause, such as "a crest hides the plow"
