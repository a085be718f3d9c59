#include "assets/roads/trace/repair.h"

#include "base/maths.h"
#include "base/memory.h"

enum { LONGEST_SPIKE = 3, HEIGHT_WINDOW = 15 };

// A receiver with no fix yet reports latitude 0, longitude 0, which cannot serve as the origin.
void trace_drop_empty_fixes(Trace *trace) {
    const double far_deg = 1;
    bool elsewhere = false;
    for (size_t i = 0; i < trace->count; i++)
        elsewhere |= hypot(trace->fixes[i].at.x, trace->fixes[i].at.y) > far_deg;
    if (!elsewhere) return;
    size_t kept = 0;
    for (size_t i = 0; i < trace->count; i++)
        if (trace->fixes[i].at.x != 0 || trace->fixes[i].at.y != 0)
            trace->fixes[kept++] = trace->fixes[i];
    if (kept < trace->count)
        buffer_add(trace->note, "Points at latitude 0, longitude 0 are left out. ");
    trace->count = kept;
}

// Loggers and elevation models mark a missing height with a row of nines, or with the end of a
// 16-bit number's range. No land lies outside -500 to 9,000 m, but a survey's datum may.
static bool means_no_data(double z_m, bool in_degrees) {
    static const double MARKS[] = {-999, -999.9, -777, 9999, -9999, 9999.9, -9999.9};
    for (size_t i = 0; i < COUNT_OF(MARKS); i++)
        if (z_m == MARKS[i] || z_m == MARKS[i] * M_PER_FOOT) return true;
    return in_degrees ? z_m < -500 || z_m > 9000 : fabs(z_m) > 32000;
}

void trace_forget_no_data_heights(Trace *trace) {
    size_t count = 0;
    for (size_t i = 0; i < trace->count; i++) {
        Fix *fix = &trace->fixes[i];
        if (!means_no_data(fix->at.z, trace->in_degrees)) continue;
        if (!count++)
            buffer_printf(trace->note, "Heights such as %g m on line %d are taken for missing. ",
                          fix->at.z, fix->line);
        fix->at.z = NAN;
    }
}

// How many of the points after `from` leap aside and straight back, as a reflected signal does.
static size_t spike_after(const Vec3 *from, size_t points_left, double pace_m) {
    const double least_leap_m = 30;
    for (size_t length = 1; length <= LONGEST_SPIKE && length < points_left; length++) {
        double leap_m = fmin(level_distance_m(from[0], from[1]),
                             level_distance_m(from[length], from[length + 1]));
        double progress_m = level_distance_m(from[0], from[length + 1]);
        if (leap_m > fmax(least_leap_m, 2.5 * pace_m) &&
            progress_m < fmin(leap_m, 3 * pace_m * (double)(length + 1)))
            return length;
    }
    return 0;
}

void trace_drop_spikes(Trace *trace) {
    double pace_m = trace_usual_gap_m(trace);
    size_t kept = 0;
    for (size_t i = 0; i < trace->count; i++) {
        trace->fixes[kept] = trace->fixes[i];
        trace->points[kept++] = trace->points[i];
        i += spike_after(&trace->points[i], trace->count - 1 - i, pace_m);
    }
    size_t dropped = trace->count - kept;
    if (dropped)
        buffer_printf(trace->note, "%zu stray point%s left out. ", dropped,
                      dropped == 1 ? " is" : "s are");
    trace->count = kept;
}

// A receiver that has lost its height often reports exactly 0.
static void forget_false_heights(Trace *trace) {
    const double tolerance_m = 25, steepest_grade = 0.2;
    double *heights_m = ARENA_NEW(trace->arena, double, trace->count);
    Vec3 *known = ARENA_NEW(trace->arena, Vec3, trace->count);
    size_t count = 0;
    for (const Vec3 *point = trace->points; point < trace->points + trace->count; point++) {
        if (isnan(point->z) || point->z == 0) continue;
        known[count] = *point;
        heights_m[count++] = fabs(point->z);
    }
    bool zero_is_false = 2 * count > trace->count && trace_median(heights_m, count) > 100;
    for (size_t i = 0, place = 0; i < trace->count; i++) {
        Vec3 *point = &trace->points[i];
        if (point->z == 0 && zero_is_false) point->z = NAN;
        if (isnan(point->z) || point->z == 0 || count < HEIGHT_WINDOW) continue;
        size_t first = (size_t)clamp((double)place++ - 0.5 * (HEIGHT_WINDOW - 1), 0,
                                     (double)(count - HEIGHT_WINDOW));
        size_t agreeing = 0;
        for (const Vec3 *other = known + first; other < known + first + HEIGHT_WINDOW; other++)
            agreeing += fabs(other->z - point->z) <
                        tolerance_m + steepest_grade * level_distance_m(*other, *point);
        if (2 * agreeing < HEIGHT_WINDOW) point->z = NAN;
    }
}

void trace_mend_heights(Trace *trace) {
    if (trace->in_degrees) forget_false_heights(trace);
    size_t filled = 0;
    for (size_t i = 0; i < trace->count; i++) {
        double z_m = trace->points[i].z;
        if (isnan(z_m)) continue;
        double before_m = filled ? trace->points[filled - 1].z : z_m;
        for (size_t j = filled; j < i; j++)
            trace->points[j].z =
                lerp(before_m, z_m, (double)(j + 1 - filled) / (double)(i + 1 - filled));
        filled = i + 1;
    }
    for (size_t j = filled; j < trace->count; j++)
        trace->points[j].z = filled ? trace->points[filled - 1].z : 0;
}

static bool is_corner(const Trace *trace, size_t index) {
    if (index == 0 || index + 1 >= trace->count) return false;
    const Vec3 *at = &trace->points[index];
    return vec3_dot(level_direction(at[-1], at[0]), level_direction(at[0], at[1])) <
           cos(radians(35));
}

static size_t leg_pieces(const Trace *trace, size_t index) {
    const double piece_m = 25;
    double length_m = level_distance_m(trace->points[index], trace->points[index + 1]);
    bool straight =
        length_m > 4 * piece_m && (is_corner(trace, index) || is_corner(trace, index + 1));
    return straight ? (size_t)ceil(length_m / piece_m) : 1;
}

void trace_straighten_legs(Trace *trace) {
    size_t count = 1;
    for (size_t i = 0; i + 1 < trace->count; i++) count += leg_pieces(trace, i);
    Vec3 *points = ARENA_NEW(trace->arena, Vec3, count), *next = points;
    for (size_t i = 0; i + 1 < trace->count; i++) {
        Vec3 leg = vec3_sub(trace->points[i + 1], trace->points[i]);
        for (size_t piece = 0, pieces = leg_pieces(trace, i); piece < pieces; piece++)
            *next++ = vec3_step(trace->points[i], leg, (double)piece / (double)pieces);
    }
    *next = trace->points[trace->count - 1];
    trace->points = points;
    trace->fixes = NULL;
    trace->count = count;
}
