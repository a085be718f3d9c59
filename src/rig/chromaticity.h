// Shows sRGB colours on a display whose primaries are others.
#pragma once

#include <stdbool.h>

typedef struct {
    double x, y; // CIE 1931
} Chromaticity;

// Whether they could be a display's red, green and blue.
bool chromaticities_are_primaries(const Chromaticity primaries[3]);
