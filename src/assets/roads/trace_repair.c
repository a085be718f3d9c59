// Mends what smoothing alone would turn into bumps and detours.
#include <stdlib.h>

#include "assets/roads/trace.h"
#include "base/maths.h"

enum { LONGEST_SPIKE = 3, HEIGHT_WINDOW = 15 };

static int compare_numbers(const void *a, const void *b) {
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

double track_median(double *numbers, size_t count) {
    if (count == 0) return 0;
    qsort(numbers, count, sizeof *numbers, compare_numbers);
    return numbers[count / 2];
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

size_t track_drop_spikes(Track *track, Arena *arena) {
    double pace_m = track_usual_gap_m(track, arena);
    int *lines = ARENA_NEW(arena, int, track->count);
    size_t kept = 0;
    for (size_t i = 0; i < track->count; i++) {
        lines[kept] = track->lines[i];
        track->points[kept++] = track->points[i];
        i += spike_after(&track->points[i], track->count - 1 - i, pace_m);
    }
    size_t dropped = track->count - kept;
    track->lines = lines;
    track->count = kept;
    return dropped;
}

// A receiver that has lost its height often reports exactly 0.
static void forget_false_heights(Track *track, Arena *arena) {
    const double tolerance_m = 25, steepest_grade = 0.2;
    double *heights_m = ARENA_NEW(arena, double, track->count);
    Vec3 *known = ARENA_NEW(arena, Vec3, track->count);
    size_t count = 0;
    for (const Vec3 *point = track->points; point < track->points + track->count; point++) {
        if (isnan(point->z) || point->z == 0) continue;
        known[count] = *point;
        heights_m[count++] = fabs(point->z);
    }
    bool zero_is_false = 2 * count > track->count && track_median(heights_m, count) > 100;
    for (size_t i = 0, place = 0; i < track->count; i++) {
        Vec3 *point = &track->points[i];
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

void track_mend_heights(Track *track, Arena *arena) {
    forget_false_heights(track, arena);
    size_t filled = 0;
    for (size_t i = 0; i < track->count; i++) {
        double z_m = track->points[i].z;
        if (isnan(z_m)) continue;
        double before_m = filled ? track->points[filled - 1].z : z_m;
        for (size_t j = filled; j < i; j++)
            track->points[j].z =
                lerp(before_m, z_m, (double)(j + 1 - filled) / (double)(i + 1 - filled));
        filled = i + 1;
    }
    for (size_t j = filled; j < track->count; j++)
        track->points[j].z = filled ? track->points[filled - 1].z : 0;
}

static bool is_corner(const Track *track, size_t index) {
    if (index == 0 || index + 1 >= track->count) return false;
    const Vec3 *at = &track->points[index];
    return vec3_dot(level_direction(at[-1], at[0]), level_direction(at[0], at[1])) <
           cos(radians(35));
}

static size_t leg_pieces(const Track *track, size_t index) {
    const double piece_m = 25;
    double length_m = level_distance_m(track->points[index], track->points[index + 1]);
    bool straight =
        length_m > 4 * piece_m && (is_corner(track, index) || is_corner(track, index + 1));
    return straight ? (size_t)ceil(length_m / piece_m) : 1;
}

void track_straighten_legs(Track *track, Arena *arena) {
    size_t count = 1;
    for (size_t i = 0; i + 1 < track->count; i++) count += leg_pieces(track, i);
    Vec3 *points = ARENA_NEW(arena, Vec3, count), *next = points;
    for (size_t i = 0; i + 1 < track->count; i++) {
        Vec3 leg = vec3_sub(track->points[i + 1], track->points[i]);
        for (size_t piece = 0, pieces = leg_pieces(track, i); piece < pieces; piece++)
            *next++ = vec3_step(track->points[i], leg, (double)piece / (double)pieces);
    }
    *next = track->points[track->count - 1];
    *track = (Track){track->file, points, NULL, count, track->from_gps};
}
