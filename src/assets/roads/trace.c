#include "assets/roads/trace.h"

#include "assets/roads/spline.h"
#include "base/limits.h"
#include "base/maths.h"

#define SHORTEST_M 5.0

// How far points stray from a smooth line, as standard deviations.
typedef struct {
    double plan_m, height_m;
} Noise;

typedef struct {
    Spline plan, height;
    Vec3 origin;
    double from, to; // the part of the splines that is the road
} Fit;

static double gap_after_m(const Track *track, size_t index) {
    return level_distance_m(track->points[index], track->points[(index + 1) % track->count]);
}

static double track_length_m(const Track *track) {
    double length_m = 0;
    for (size_t i = 0; i + 1 < track->count; i++) length_m += gap_after_m(track, i);
    return length_m;
}

double track_usual_gap_m(const Track *track, Arena *arena) {
    double *gaps_m = ARENA_NEW(arena, double, track->count);
    for (size_t i = 0; i + 1 < track->count; i++) gaps_m[i] = gap_after_m(track, i);
    return track->count ? track_median(gaps_m, track->count - 1) : 0;
}

// The middle of five points, less the cubic through the other four, scaled to one point's noise.
static Vec3 stray_of(const Vec3 *five) {
    double t[5] = {0}, variance = 1;
    for (int i = 1; i < 5; i++)
        t[i] = t[i - 1] + fmax(level_distance_m(five[i - 1], five[i]), 0.01);
    Vec3 stray = {0};
    for (int i = 0; i < 5; i++) {
        if (i == 2) continue;
        double weight = 1;
        for (int j = 0; j < 5; j++)
            if (j != i && j != 2) weight *= (t[2] - t[j]) / (t[i] - t[j]);
        stray = vec3_step(stray, vec3_sub(five[2], five[i]), weight);
        variance += weight * weight;
    }
    return vec3_scale(stray, 1 / sqrt(variance));
}

// Medians, so that a few real corners do not count as noise.
static Noise noise_of(const Track *track, Arena *arena) {
    const double median_per_deviation = 0.6745;
    size_t count = track->count > 4 ? track->count - 4 : 0;
    double *plan = ARENA_NEW(arena, double, count), *height = ARENA_NEW(arena, double, count);
    for (size_t i = 0; i < count; i++) {
        Vec3 stray = stray_of(track->points + i);
        plan[i] = hypot(stray.x, stray.y);
        height[i] = fabs(stray.z);
    }
    return (Noise){track_median(plan, count) / median_per_deviation,
                   track_median(height, count) / median_per_deviation};
}

// Heights in whole metres climb a staircase, whose few steps a median misses.
static double height_rounding_m(const Track *track) {
    for (size_t i = 0; i < track->count; i++)
        if (track->points[i].z != round(track->points[i].z)) return 0;
    return 1 / sqrt(12);
}

static bool has_heights(const Track *track) {
    for (size_t i = 0; i < track->count; i++)
        if (track->points[i].z != 0) return true;
    return false;
}

// Replaces each huddle of points by its mean: a receiver that stands still scribbles on the spot.
static void merge_huddles(Track *track, double radius_m) {
    Vec3 *points = track->points, end = points[track->count - 1];
    size_t kept = 1;
    for (size_t i = 1; i < track->count;) {
        Vec3 first = points[i], sum = {0};
        double members = 0;
        do {
            sum = vec3_add(sum, points[i++]);
            members++;
        } while (i < track->count && level_distance_m(points[i], first) < radius_m);
        Vec3 mean = vec3_scale(sum, 1 / members);
        if (level_distance_m(mean, points[kept - 1]) >= radius_m) points[kept++] = mean;
    }
    if (kept > 1 && level_distance_m(end, points[kept - 2]) >= radius_m) points[kept - 1] = end;
    track->count = kept;
}

// A loop comes back to its start going the same way, which a trip out and back does not.
static bool looks_closed(const Track *track, double reach_m) {
    const Vec3 *points = track->points;
    size_t last = track->count - 1;
    if (track->count < 5 || gap_after_m(track, last) > fmin(reach_m, track_length_m(track) / 5))
        return false;
    return vec3_dot(level_direction(points[0], points[1]),
                    level_direction(points[last - 1], points[last])) > -0.1;
}

// Drops the points at the end that repeat the start or run on past it.
static void trim_overlap(Track *track, double reach_m, double radius_m) {
    Vec3 start = track->points[0];
    while (track->count > 3) {
        Vec3 end = track->points[track->count - 1], before = track->points[track->count - 2];
        double apart_m = level_distance_m(end, start);
        bool past = vec3_dot(vec3_sub(end, start), level_direction(before, end)) > 0;
        if (apart_m >= radius_m && !(past && apart_m < reach_m)) break;
        track->count--;
    }
}

// Noise of deviation d every g metres, cut off at angular frequency w, leaves a curvature whose
// deviation is d sqrt(g w^5 / 5 pi). This is the wavelength that brings it down to `curvature`.
static double cutoff_for_m(double noise_m, double gap_m, double curvature_per_m) {
    return 2 * M_PI * pow(pow(noise_m / curvature_per_m, 2) * gap_m / (5 * M_PI), 0.2);
}

// Recorders leave long gaps where the road is straight. Unfilled, they would let the curve swing.
static size_t pieces_after(const Track *track, size_t index, double longest_m) {
    size_t count = track->count;
    double beside_m = fmin(gap_after_m(track, (index + count - 1) % count),
                           gap_after_m(track, (index + 1) % count));
    return (size_t)ceil(gap_after_m(track, index) / fmin(fmax(2.5 * beside_m, 25), longest_m));
}

// A loop is fitted over three laps, so that the middle one joins itself smoothly.
static Fit fit_track(const Track *track, Arena *arena, bool loop, double gap_m,
                     double plan_cutoff_m, double height_cutoff_m) {
    double lap_m = track_length_m(track) + (loop ? gap_after_m(track, track->count - 1) : 0);
    double plan_knot_m = lap_m / ceil(lap_m / fmax(plan_cutoff_m / 8, gap_m / 4));
    double height_knot_m = lap_m / ceil(lap_m / fmax(height_cutoff_m / 8, gap_m / 4));
    size_t gap_count = loop ? 3 * track->count : track->count - 1, count = 1;
    for (size_t i = 0; i < gap_count; i++)
        count += pieces_after(track, i % track->count, 20 * plan_knot_m);

    Fit fit = {.origin = track->points[0], .from = loop ? lap_m : 0};
    fit.to = fit.from + lap_m;
    SplinePoint *points = ARENA_NEW(arena, SplinePoint, count), *last = points;
    for (size_t i = 0; i < gap_count; i++) {
        size_t index = i % track->count, pieces = pieces_after(track, index, 20 * plan_knot_m);
        Vec3 step = vec3_sub(track->points[(index + 1) % track->count], track->points[index]);
        for (size_t piece = 0; piece < pieces; piece++, last++)
            last[1] = (SplinePoint){last->t + gap_after_m(track, index) / (double)pieces,
                                    vec3_step(last->at, step, 1 / (double)pieces)};
    }
    fit.plan = spline_fit(arena, points, count, plan_knot_m, plan_cutoff_m);
    fit.height = spline_fit(arena, points, count, height_knot_m, height_cutoff_m);
    return fit;
}

static double level_speed(SplineValue value) {
    return fmax(hypot(value.slope.x, value.slope.y), 1e-9);
}

static RoadPoint fitted_point(const Fit *fit, double t) {
    SplineValue plan = spline_at(&fit->plan, t), height = spline_at(&fit->height, t);
    double speed = level_speed(plan);
    return (RoadPoint){
        .at = vec3_add(fit->origin, (Vec3){plan.at.x, plan.at.y, height.at.z}),
        .heading_rad = atan2(plan.slope.y, plan.slope.x),
        .curvature_per_m = vec3_cross(plan.slope, plan.bend).z / pow(speed, 3),
        // The speed falls to nothing where a track doubles back.
        .grade = height.slope.z / fmax(speed, 0.5),
    };
}

// The splines' parameter is only roughly the distance along them, so that is measured first.
static bool survey_fit(Survey *survey, Arena *arena, const Fit *fit, const char *file,
                       Error *error) {
    size_t steps = (size_t)ceil(2 * (fit->to - fit->from));
    double step = (fit->to - fit->from) / (double)steps;
    double *along_m = ARENA_NEW(arena, double, steps + 1);
    for (size_t i = 0; i < steps; i++)
        along_m[i + 1] =
            along_m[i] +
            step * level_speed(spline_at(&fit->plan, fit->from + ((double)i + 0.5) * step));
    if (!survey_begin(survey, along_m[steps], file, error)) return false;
    for (size_t i = 0, j = 0; i < survey->count; i++) {
        double s_m = survey_s_m(survey, i);
        while (j + 1 < steps && along_m[j + 1] < s_m) j++;
        double share = (s_m - along_m[j]) / (along_m[j + 1] - along_m[j]);
        survey->points[i] = fitted_point(fit, fit->from + ((double)j + share) * step);
    }
    return true;
}

static bool check_track(const Track *track, Error *error) {
    double length_m = 0;
    for (size_t i = 0; i < track->count; i++) {
        if (i > 0) length_m += gap_after_m(track, i - 1);
        if (!(length_m <= LIMIT_ROAD_M &&
              vec3_length(track->points[i]) < SURVEY_COORDINATE_LIMIT_M))
            return FAIL_AT(error, track->file, track->lines[i],
                           "this point takes the road past the limit of %d km. Remove it if it is "
                           "a stray, check the units, or cut the road down.",
                           LIMIT_ROAD_M / 1000);
    }
    if (length_m < SHORTEST_M)
        return FAIL_AT(error, track->file, 0, "its %zu points cover only %.3g m.%s", track->count,
                       length_m,
                       track->from_gps ? " Record a longer drive."
                                       : " Give x and y in metres or, if they are degrees, head "
                                         "the columns lon and lat.");
    return true;
}

bool track_survey(Survey *survey, Arena *scratch, Track *track, const TrackDef *def, Error *error) {
    if (track->from_gps) {
        size_t dropped = track_drop_spikes(track, scratch);
        if (dropped)
            buffer_printf(&survey->note, "%zu stray point%s left out. ", dropped,
                          dropped == 1 ? " is" : "s are");
        track_mend_heights(track, scratch);
    }
    if (!check_track(track, error)) return false;
    track_straighten_legs(track, scratch);
    double rounding_m = height_rounding_m(track);
    double radius_m = clamp(5 * noise_of(track, scratch).plan_m, track->from_gps ? 8 : 0.5, 15);
    merge_huddles(track, radius_m);
    if (track->count < (def->shape == TRACK_LOOP ? 3 : 2))
        return FAIL_AT(error, track->file, 0,
                       "too few of its points are %.1f m apart to make a road. Add more of it.",
                       radius_m);
    double gap_m = track_usual_gap_m(track, scratch), reach_m = fmax(2 * gap_m, 4 * radius_m);
    survey->loop =
        def->shape == TRACK_GUESS_LOOP ? looks_closed(track, reach_m) : def->shape == TRACK_LOOP;
    if (survey->loop) trim_overlap(track, reach_m, radius_m);

    // A receiver's error drifts, which the noise between neighbours does not show: hence floors.
    Noise noise = noise_of(track, scratch);
    double plan_m = clamp(cutoff_for_m(noise.plan_m, gap_m, 3e-4), track->from_gps ? 100 : 15, 250);
    double height_m = clamp(cutoff_for_m(fmax(noise.height_m, rounding_m), gap_m, 1e-4),
                            track->from_gps ? 300 : 30, 600);
    if (def->smoothing_m > 0) {
        plan_m = def->smoothing_m;
        height_m = fmax(height_m, plan_m);
    }
    if (has_heights(track))
        buffer_printf(&survey->note,
                      "Wiggles shorter than %.0f m in plan and %.0f m in height are smoothed out. ",
                      plan_m, height_m);
    else
        buffer_printf(
            &survey->note,
            "Wiggles shorter than %.0f m are smoothed out, and with no heights it is flat. ",
            plan_m);
    Fit fit = fit_track(track, scratch, survey->loop, gap_m, plan_m, height_m);
    return survey_fit(survey, scratch, &fit, track->file, error);
}
