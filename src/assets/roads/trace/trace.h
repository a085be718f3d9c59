// A road known only as points along its centre line, such as a GPS recording.
#pragma once

#include "base/arena.h"
#include "base/buffer.h"
#include "base/vec3.h"

#define M_PER_FOOT 0.3048

// A point as its file gives it.
typedef struct {
    Vec3 at; // metres, or longitude and latitude. The height is NAN when there is none.
    int line;
    bool starts_part; // the file does not join it to the point before
} Fix;

typedef struct {
    const char *file;
    bool in_degrees;
    Arena *arena;
    Buffer *note; // sentences on whatever is chosen, left out or mended
    size_t count, capacity;
    Fix *fixes;
    Vec3 *points; // in metres, once they are placed
} Trace;

static inline double level_distance_m(Vec3 a, Vec3 b) {
    return hypot(a.x - b.x, a.y - b.y);
}

static inline Vec3 level_direction(Vec3 from, Vec3 to) {
    return vec3_unit((Vec3){to.x - from.x, to.y - from.y, 0});
}

void trace_add(Trace *trace, Fix fix);
// Keeps `count` fixes from `first` on. They must be placed again.
void trace_keep(Trace *trace, size_t first, size_t count);
// Makes the points. Degrees become metres east and north, on the first point's level plane.
bool trace_place(Trace *trace, Error *error);

// These need the points. The last one's gap is back to the first.
double trace_gap_after_m(const Trace *trace, size_t index);
double trace_length_m(const Trace *trace, size_t first, size_t end);
double trace_usual_gap_m(const Trace *trace);
double trace_median(double *numbers, size_t count); // sorts them
