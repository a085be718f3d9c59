// A road known only as points along its centre line.
#pragma once

#include "assets/roads/readers.h"

typedef struct {
    const char *file;
    Vec3 *points;
    const int *lines;
    size_t count;
    bool from_gps;
} Track;

static inline double level_distance_m(Vec3 a, Vec3 b) {
    return hypot(a.x - b.x, a.y - b.y);
}

static inline Vec3 level_direction(Vec3 from, Vec3 to) {
    return vec3_unit((Vec3){to.x - from.x, to.y - from.y, 0});
}

double track_median(double *numbers, size_t count); // sorts them
double track_usual_gap_m(const Track *track, Arena *arena);

// For recordings. The first returns how many points it dropped. The second replaces heights that
// are NAN or far from their neighbours'.
size_t track_drop_spikes(Track *track, Arena *arena);
void track_mend_heights(Track *track, Arena *arena);
// A long leg to a sharp corner is a straight, from which a curve through its ends would swing wide.
// This fills it with points, after which the track has no `lines`.
void track_straighten_legs(Track *track, Arena *arena);

// Smooths the points into a road. It overwrites them.
bool track_survey(Survey *survey, Arena *scratch, Track *track, const TrackDef *def, Error *error);
