// Latitudes and longitudes as people and loggers write them.
#pragma once

#include "base/error.h"

typedef struct {
    double size_deg;
    int sign;        // -1 or 1
    bool has_letter; // for its hemisphere, which is in `sign`
} Angle;

// Reads -93.5, "93.5 W", "W93.5" and 93°30'00"W. `letters` is "NS" or "EW". The message of an
// error lacks its place.
bool angle_read(const char *text, const char *letters, Angle *angle, Error *error);
// 1 or -1 for a cell that is one of the hemispheres, as a letter or a word; else 0.
int angle_hemisphere(const char *text, const char *letters);
