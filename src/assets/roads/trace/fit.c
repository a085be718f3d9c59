#include "assets/roads/trace/fit.h"

#include "assets/roads/trace/repair.h"
#include "assets/roads/trace/spline.h"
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
static Noise noise_of(const Trace *trace, Arena *arena) {
    const double median_per_deviation = 0.6745;
    size_t count = trace->count > 4 ? trace->count - 4 : 0;
    double *plan = ARENA_NEW(arena, double, count), *height = ARENA_NEW(arena, double, count);
    for (size_t i = 0; i < count; i++) {
        Vec3 stray = stray_of(trace->points + i);
        plan[i] = hypot(stray.x, stray.y);
        height[i] = fabs(stray.z);
    }
    return (Noise){trace_median(plan, count) / median_per_deviation,
                   trace_median(height, count) / median_per_deviation};
}

// Heights in whole metres climb a staircase, whose few steps a median misses.
static double height_rounding_m(const Trace *trace) {
    for (size_t i = 0; i < trace->count; i++)
        if (trace->points[i].z != round(trace->points[i].z)) return 0;
    return 1 / sqrt(12);
}

static bool has_heights(const Trace *trace) {
    for (size_t i = 0; i < trace->count; i++)
        if (trace->points[i].z != 0) return true;
    return false;
}

// Replaces each huddle of points by its mean: a receiver that stands still scribbles on the spot.
static void merge_huddles(Trace *trace, double radius_m) {
    Vec3 *points = trace->points, end = points[trace->count - 1];
    size_t kept = 1;
    for (size_t i = 1; i < trace->count;) {
        Vec3 first = points[i], sum = {0};
        double members = 0;
        do {
            sum = vec3_add(sum, points[i++]);
            members++;
        } while (i < trace->count && level_distance_m(points[i], first) < radius_m);
        Vec3 mean = vec3_scale(sum, 1 / members);
        if (level_distance_m(mean, points[kept - 1]) >= radius_m) points[kept++] = mean;
    }
    if (kept > 1 && level_distance_m(end, points[kept - 2]) >= radius_m) points[kept - 1] = end;
    trace->count = kept;
}

// A loop comes back to its start going the same way, which a trip out and back does not.
static bool looks_closed(const Trace *trace, double reach_m) {
    const Vec3 *points = trace->points;
    size_t last = trace->count - 1;
    if (trace->count < 5 ||
        trace_gap_after_m(trace, last) > fmin(reach_m, trace_length_m(trace, 0, trace->count) / 5))
        return false;
    return vec3_dot(level_direction(points[0], points[1]),
                    level_direction(points[last - 1], points[last])) > -0.1;
}

// Drops the points at the end that repeat the start or run on past it.
static void trim_overlap(Trace *trace, double reach_m, double radius_m) {
    Vec3 start = trace->points[0];
    while (trace->count > 3) {
        Vec3 end = trace->points[trace->count - 1], before = trace->points[trace->count - 2];
        double apart_m = level_distance_m(end, start);
        bool past = vec3_dot(vec3_sub(end, start), level_direction(before, end)) > 0;
        if (apart_m >= radius_m && !(past && apart_m < reach_m)) break;
        trace->count--;
    }
}

// Noise of deviation d every g metres, cut off at angular frequency w, leaves a curvature whose
// deviation is d sqrt(g w^5 / 5 pi). This is the wavelength that brings it down to `curvature`.
static double cutoff_for_m(double noise_m, double gap_m, double curvature_per_m) {
    return 2 * M_PI * pow(pow(noise_m / curvature_per_m, 2) * gap_m / (5 * M_PI), 0.2);
}

// Recorders leave long gaps where the road is straight. Unfilled, they would let the curve swing.
static size_t pieces_after(const Trace *trace, size_t index, double longest_m) {
    size_t count = trace->count;
    double beside_m = fmin(trace_gap_after_m(trace, (index + count - 1) % count),
                           trace_gap_after_m(trace, (index + 1) % count));
    return (size_t)ceil(trace_gap_after_m(trace, index) /
                        fmin(fmax(2.5 * beside_m, 25), longest_m));
}

// A loop is fitted over three laps, so that the middle one joins itself smoothly.
static Fit fit_trace(const Trace *trace, Arena *arena, bool loop, double gap_m,
                     double plan_cutoff_m, double height_cutoff_m) {
    double lap_m = trace_length_m(trace, 0, trace->count) +
                   (loop ? trace_gap_after_m(trace, trace->count - 1) : 0);
    double plan_knot_m = lap_m / ceil(lap_m / fmax(plan_cutoff_m / 8, gap_m / 4));
    double height_knot_m = lap_m / ceil(lap_m / fmax(height_cutoff_m / 8, gap_m / 4));
    size_t gap_count = loop ? 3 * trace->count : trace->count - 1, count = 1;
    for (size_t i = 0; i < gap_count; i++)
        count += pieces_after(trace, i % trace->count, 20 * plan_knot_m);

    Fit fit = {.origin = trace->points[0], .from = loop ? lap_m : 0};
    fit.to = fit.from + lap_m;
    SplinePoint *points = ARENA_NEW(arena, SplinePoint, count), *last = points;
    for (size_t i = 0; i < gap_count; i++) {
        size_t index = i % trace->count, pieces = pieces_after(trace, index, 20 * plan_knot_m);
        Vec3 step = vec3_sub(trace->points[(index + 1) % trace->count], trace->points[index]);
        for (size_t piece = 0; piece < pieces; piece++, last++)
            last[1] = (SplinePoint){last->t + trace_gap_after_m(trace, index) / (double)pieces,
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
        // The speed falls to nothing where a trace doubles back.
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
    for (size_t i = 0, at = 0; i < survey->count; i++)
        survey->points[i] =
            fitted_point(fit, fit->from + survey_steps_to(survey, i, along_m, steps, &at) * step);
    return true;
}

static bool check_trace(const Trace *trace, Error *error) {
    double length_m = 0;
    for (size_t i = 0; i < trace->count; i++) {
        if (i > 0) length_m += trace_gap_after_m(trace, i - 1);
        if (!(length_m <= LIMIT_ROAD_M &&
              vec3_length(trace->points[i]) < SURVEY_COORDINATE_LIMIT_M))
            return FAIL_AT(error, trace->file, trace->fixes[i].line,
                           "this point takes the road past the limit of %d km. Remove it if it is "
                           "a stray, check the units, or cut the road down.",
                           LIMIT_ROAD_M / 1000);
    }
    if (length_m < SHORTEST_M)
        return FAIL_AT(error, trace->file, 0, "its %zu points cover only %.3g m.%s", trace->count,
                       length_m,
                       trace->in_degrees ? " Record a longer drive."
                                         : " Give x and y in metres or, if they are degrees, head "
                                           "the columns lon and lat.");
    return true;
}

bool trace_fit(Survey *survey, Trace *trace, double smoothing_m, TraceShape shape, Error *error) {
    Arena *scratch = trace->arena;
    if (!check_trace(trace, error)) return false;
    trace_straighten_legs(trace);
    double rounding_m = height_rounding_m(trace);
    double radius_m = clamp(5 * noise_of(trace, scratch).plan_m, trace->in_degrees ? 8 : 0.5, 15);
    merge_huddles(trace, radius_m);
    if (trace->count < (shape == TRACE_LOOP ? 3 : 2))
        return FAIL_AT(error, trace->file, 0,
                       "too few of its points are %.1f m apart to make a road. Add more of it.",
                       radius_m);
    double gap_m = trace_usual_gap_m(trace), reach_m = fmax(2 * gap_m, 4 * radius_m);
    survey->loop = shape == TRACE_GUESS_LOOP ? looks_closed(trace, reach_m) : shape == TRACE_LOOP;
    if (survey->loop) trim_overlap(trace, reach_m, radius_m);

    // A receiver's error drifts, which the noise between neighbours does not show: hence floors.
    Noise noise = noise_of(trace, scratch);
    double plan_m =
        clamp(cutoff_for_m(noise.plan_m, gap_m, 3e-4), trace->in_degrees ? 100 : 15, 250);
    double height_m = clamp(cutoff_for_m(fmax(noise.height_m, rounding_m), gap_m, 1e-4),
                            trace->in_degrees ? 300 : 30, 600);
    if (smoothing_m > 0) {
        plan_m = smoothing_m;
        height_m = fmax(height_m, plan_m);
    }
    if (has_heights(trace))
        buffer_printf(&survey->note,
                      "Wiggles shorter than %.0f m in plan and %.0f m in height are smoothed out. ",
                      plan_m, height_m);
    else
        buffer_printf(
            &survey->note,
            "Wiggles shorter than %.0f m are smoothed out, and with no heights it is flat. ",
            plan_m);
    Fit fit = fit_trace(trace, scratch, survey->loop, gap_m, plan_m, height_m);
    return survey_fit(survey, scratch, &fit, trace->file, error);
}
