#include "assets/roads/trace/trace.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/maths.h"

void trace_add(Trace *trace, Fix fix) {
    if (trace->count == trace->capacity) {
        trace->capacity = 2 * trace->capacity + 64;
        Fix *fixes = ARENA_NEW(trace->arena, Fix, trace->capacity);
        if (trace->count) memcpy(fixes, trace->fixes, trace->count * sizeof *fixes);
        trace->fixes = fixes;
    }
    trace->fixes[trace->count++] = fix;
}

void trace_keep(Trace *trace, size_t first, size_t count) {
    assert(first + count <= trace->count);
    trace->fixes += first;
    trace->count = trace->capacity = count;
    trace->points = NULL;
}

// A point on the WGS 84 ellipsoid, from the Earth's centre.
static Vec3 earth_point(double longitude_rad, double latitude_rad) {
    const double equator_m = 6378137, eccentricity_squared = 6.69437999014e-3;
    double normal_m = equator_m / sqrt(1 - eccentricity_squared * pow(sin(latitude_rad), 2));
    return (Vec3){normal_m * cos(latitude_rad) * cos(longitude_rad),
                  normal_m * cos(latitude_rad) * sin(longitude_rad),
                  normal_m * (1 - eccentricity_squared) * sin(latitude_rad)};
}

bool trace_place(Trace *trace, Error *error) {
    trace->points = ARENA_NEW(trace->arena, Vec3, trace->count);
    for (size_t i = 0; i < trace->count; i++) trace->points[i] = trace->fixes[i].at;
    if (!trace->in_degrees || trace->count == 0) return true;
    double longitude = radians(trace->points[0].x), latitude = radians(trace->points[0].y);
    Vec3 origin = earth_point(longitude, latitude);
    Vec3 east = {-sin(longitude), cos(longitude), 0};
    Vec3 north = {-sin(latitude) * cos(longitude), -sin(latitude) * sin(longitude), cos(latitude)};
    for (size_t i = 0; i < trace->count; i++) {
        Vec3 *point = &trace->points[i];
        if (fabs(point->y) > 90 || fabs(point->x) > 360)
            return FAIL_AT(error, trace->file, trace->fixes[i].line,
                           "latitude %g, longitude %g is no place on Earth. Give decimal degrees "
                           "(WGS 84), and check that the two are not swapped.",
                           point->y, point->x);
        Vec3 offset = vec3_sub(earth_point(radians(point->x), radians(point->y)), origin);
        *point = (Vec3){vec3_dot(offset, east), vec3_dot(offset, north), point->z};
    }
    return true;
}

double trace_gap_after_m(const Trace *trace, size_t index) {
    return level_distance_m(trace->points[index], trace->points[(index + 1) % trace->count]);
}

double trace_length_m(const Trace *trace, size_t first, size_t end) {
    double length_m = 0;
    for (size_t i = first; i + 1 < end; i++) length_m += trace_gap_after_m(trace, i);
    return length_m;
}

double trace_usual_gap_m(const Trace *trace) {
    double *gaps_m = ARENA_NEW(trace->arena, double, trace->count);
    for (size_t i = 0; i + 1 < trace->count; i++) gaps_m[i] = trace_gap_after_m(trace, i);
    return trace->count ? trace_median(gaps_m, trace->count - 1) : 0;
}

static int compare_numbers(const void *a, const void *b) {
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

double trace_median(double *numbers, size_t count) {
    if (count == 0) return 0;
    qsort(numbers, count, sizeof *numbers, compare_numbers);
    return numbers[count / 2];
}
