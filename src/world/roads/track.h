// A road known only as points along its centre line.
#pragma once

#include "world/roads/readers.h"

typedef struct {
    const char *file;
    Vec3 *points;
    const int *lines;
    size_t count;
    bool from_gps;
} Track;

// Smooths the points into a road. It overwrites them.
bool track_survey(Survey *survey, Arena *scratch, Track *track, const TrackDef *def, Error *error);
