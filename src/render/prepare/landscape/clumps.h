// Spheres about runs of neighbouring things, so that a frame of a long drive can dismiss most of
// them unseen.
#pragma once

#include "render/prepare/landscape/sight.h"

enum { CLUMP_SIZE = 32 };

typedef struct {
    Vec3 middle; // in the world
    double radius_m;
} Clump;

// It starts as {0}.
typedef struct {
    size_t count, capacity; // of the things, and of the clumps
    Clump *clumps;
} Clumps;

static inline void clumps_empty(Clumps *clumps) {
    clumps->count = 0;
}
void clumps_add(Clumps *clumps, Vec3 middle, double radius_m); // the next thing
// The first thing from `index` on whose clump may be seen, or their count.
size_t clumps_next_seen(const Clumps *clumps, size_t index, const Sight *sight);
void clumps_release(Clumps *clumps);
