// What a heading in a table of points stands for.
#pragma once

#include "base/heading.h"

typedef enum {
    COORDINATE_X,
    COORDINATE_Y,
    COORDINATE_LONGITUDE,
    COORDINATE_LATITUDE,
    COORDINATE_HEIGHT,
    COORDINATE_COUNT,
} Coordinate;

typedef struct {
    Coordinate coordinate;
    // NEAR has the coordinate's name among words that are not understood.
    enum { MATCH_NONE, MATCH_NEAR, MATCH_QUALIFIED, MATCH_PLAIN } match;
    double scale;    // to metres or degrees, or 0 if it names no unit
    bool is_negated; // degrees west or south
} HeadingMeaning;

HeadingMeaning heading_meaning(const char *text);
// Metres in a unit such as "ft" or "(metres)"; 0 for blank text and NAN for any other.
double length_unit_m(const char *text);
