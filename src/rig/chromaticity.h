// Shows sRGB colours on a display whose primaries are others.
#pragma once

#include <stdbool.h>

typedef struct {
    double x, y; // CIE 1931
} Chromaticity;

// Whether they could be a display's red, green and blue.
bool chromaticities_are_primaries(const Chromaticity primaries[3]);
// Fills DisplayCurves.from_srgb, for primaries that give these shares of white's luminance. The
// display's own white stands for sRGB's, as it does for an eye that has adapted to it.
void chromaticities_find_mixes(const Chromaticity primaries[3], const double shares[3],
                               float from_srgb[3][3]);
