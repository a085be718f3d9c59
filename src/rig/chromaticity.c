#include "rig/chromaticity.h"

// Generous boxes, which hold everything from a poor laptop's primaries to Rec. 2020's.
bool chromaticities_are_primaries(const Chromaticity primaries[3]) {
    static const Chromaticity LOW[] = {{0.5, 0.25}, {0.1, 0.48}, {0.1, 0.02}};
    static const Chromaticity HIGH[] = {{0.74, 0.42}, {0.42, 0.84}, {0.22, 0.2}};
    for (int i = 0; i < 3; i++)
        if (!(primaries[i].x >= LOW[i].x && primaries[i].x <= HIGH[i].x &&
              primaries[i].y >= LOW[i].y && primaries[i].y <= HIGH[i].y))
            return false;
    return true;
}
