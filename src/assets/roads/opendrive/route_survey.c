// Where the next road's reference line starts to one side, the route keeps to the line that it was
// on and drifts over later. A junction takes its lanes from the roads on either side, since its own
// road has often just the one lane.
#include "assets/roads/opendrive/route_survey.h"

#include "base/limits.h"
#include "base/maths.h"

enum { LANE_EASING_POINTS = 15 };
// Metres along for each metre of drift. At the least, drifting a lane's width at 45 mph takes 0.04
// g.
static const double SHORTEST_DRIFT = 40, LONGEST_DRIFT = 100;
static const double SAME_LINE_M = 0.1; // as in survey_points_meet

typedef struct {
    Leg leg;
    double start_m;
    Vec3 shift_m;   // of the route's line from the road's as it begins: to the left (x) and up (z)
    double drift_m; // the length over which that fades, or 0 if it stays
    bool borrows_lanes;
    RoadPoint lanes_before, lanes_after;
} Span;

typedef struct {
    Span *spans;
    size_t count;
    bool is_shifted;
} RouteLayout;

static void move_lanes(RoadPoint *point, double left_m) {
    point->centre_line_m += left_m;
    point->lane_middle_m += left_m;
    point->left_edge_m += left_m;
    point->right_edge_m += left_m;
}

static void blend_lanes(RoadPoint *point, const RoadPoint *from, const RoadPoint *to,
                        double share) {
    point->centre_line_m = lerp(from->centre_line_m, to->centre_line_m, share);
    point->lane_middle_m = lerp(from->lane_middle_m, to->lane_middle_m, share);
    point->left_edge_m = lerp(from->left_edge_m, to->left_edge_m, share);
    point->right_edge_m = lerp(from->right_edge_m, to->right_edge_m, share);
    point->lane_width_m = lerp(from->lane_width_m, to->lane_width_m, share);
}

static RoadPoint span_point(const Span *span, double along_m) {
    RoadPoint point = leg_point(span->leg, along_m);
    if (vec3_length(span->shift_m) > 0) {
        double t = span->drift_m > 0 ? clamp(along_m / span->drift_m, 0, 1) : 0;
        Vec3 shift = vec3_scale(span->shift_m, 1 - smoothstep(0, 1, t));
        Vec3 slope = vec3_scale(span->shift_m, t > 0 ? -6 * t * (1 - t) / span->drift_m : 0);
        // A parallel curve is longer, outside a bend, by this factor.
        double stretch = fmax(1 - point.curvature_per_m * shift.x, 0.1);
        point.at = vec3_add(point.at, (Vec3){-sin(point.heading_rad) * shift.x,
                                             cos(point.heading_rad) * shift.x, shift.z});
        point.heading_rad += atan2(slope.x, stretch);
        point.curvature_per_m /= stretch;
        point.grade = (point.grade + slope.z) / stretch;
        move_lanes(&point, -shift.x);
    }
    if (span->borrows_lanes)
        blend_lanes(&point, &span->lanes_before, &span->lanes_after,
                    smoothstep(0, leg_length_m(span->leg), along_m));
    return point;
}

static RoadPoint span_end(const Span *span) {
    return span_point(span, leg_length_m(span->leg));
}

static bool closes(const RouteLayout *layout) {
    RoadPoint end = span_end(&layout->spans[layout->count - 1]);
    RoadPoint start = span_point(layout->spans, 0);
    return survey_points_meet(&end, &start);
}

static void shift_span(Span *span, const Span *before) {
    Vec3 step = leg_step_m(before->leg, span->leg);
    Vec3 shift = vec3_sub(before->drift_m > 0 ? (Vec3){0} : before->shift_m, step);
    shift.y = 0;
    double size_m = vec3_length(shift), length_m = leg_length_m(span->leg);
    if (size_m < SAME_LINE_M) return;
    span->shift_m = shift;
    if (!span->leg.road->in_junction && length_m > SHORTEST_DRIFT * size_m)
        span->drift_m = fmin(length_m, LONGEST_DRIFT * size_m);
}

static void lend_lanes(RouteLayout *layout) {
    size_t count = layout->count, end = closes(layout) ? count : count - 1;
    for (size_t i = 1; i < end; i++) {
        Span *span = &layout->spans[i];
        const Span *after = i + 1 < count ? span + 1 : layout->spans;
        if (!span->leg.road->in_junction) continue;
        span->lanes_before = span_end(span - 1);
        span->lanes_after = span_point(after, 0);
        span->borrows_lanes = true;
    }
}

static RouteLayout lay_out(Arena *arena, const Route *route) {
    RouteLayout layout = {ARENA_NEW(arena, Span, route->count), route->count, false};
    for (size_t i = 0; i < route->count; i++) {
        Span *span = &layout.spans[i];
        span->leg = route->legs[i];
        if (i == 0) continue;
        span->start_m = span[-1].start_m + leg_length_m(span[-1].leg);
        if (!route->through_junctions) continue;
        shift_span(span, span - 1);
        layout.is_shifted |= vec3_length(span->shift_m) > 0 ||
                             fabs(leg_step_m(span[-1].leg, span->leg).y) >= SAME_LINE_M;
    }
    if (route->through_junctions) lend_lanes(&layout);
    return layout;
}

// `at` is the span of the call before, since `t_m`, along the roads' own lines, never falls.
static RoadPoint layout_point(const RouteLayout *layout, size_t *at, double t_m) {
    while (*at + 1 < layout->count && t_m >= layout->spans[*at + 1].start_m) ++*at;
    return span_point(&layout->spans[*at], t_m - layout->spans[*at].start_m);
}

// A shifted line has a length of its own, so that is measured first.
static bool survey_shifted(Survey *survey, Arena *arena, const RouteLayout *layout, double roads_m,
                           const char *file, Error *error) {
    size_t steps = (size_t)ceil(4 * roads_m), span = 0;
    double step_m = roads_m / (double)steps, *along_m = ARENA_NEW(arena, double, steps + 1);
    Vec3 before = layout_point(layout, &span, 0).at;
    for (size_t i = 1; i <= steps; i++) {
        Vec3 at = layout_point(layout, &span, (double)i * step_m).at;
        along_m[i] = along_m[i - 1] + fmax(hypot(at.x - before.x, at.y - before.y), 1e-9);
        before = at;
    }
    if (!survey_begin(survey, along_m[steps], file, error)) return false;
    span = 0;
    for (size_t i = 0, step = 0; i < survey->count; i++)
        survey->points[i] =
            layout_point(layout, &span, step_m * survey_steps_to(survey, i, along_m, steps, &step));
    return true;
}

// Where a lane begins or ends its middle jumps sideways. A driver would ease across.
static void ease_lane_changes(Survey *survey, Arena *arena) {
    long last = (long)survey->count - 1;
    if (last < 2) return; // nothing lies between its ends
    double *middles_m = ARENA_NEW(arena, double, survey->count);
    for (int pass = 0; pass < 3; pass++) {
        for (long i = 0; i <= last; i++) middles_m[i] = survey->points[i].lane_middle_m;
        for (long i = 0; i <= last; i++) {
            long reach = LANE_EASING_POINTS;
            if (!survey->loop)
                reach = lround(fmin((double)reach, fmin((double)i, (double)(last - i))));
            double sum_m = 0;
            for (long j = i - reach; j <= i + reach; j++)
                sum_m += middles_m[survey->loop ? (j % last + last) % last : j];
            survey->points[i].lane_middle_m = sum_m / (double)(2 * reach + 1);
        }
    }
}

bool route_survey(Survey *survey, Arena *scratch, const Route *route, const char *file,
                  Error *error) {
    RouteLayout layout = lay_out(scratch, route);
    if (layout.is_shifted && route->length_m >= 1 && route->length_m <= LIMIT_ROAD_M) {
        if (!survey_shifted(survey, scratch, &layout, route->length_m, file, error)) return false;
    } else {
        if (!survey_begin(survey, route->length_m, file, error)) return false;
        for (size_t i = 0, span = 0; i < survey->count; i++)
            survey->points[i] = layout_point(&layout, &span, survey_s_m(survey, i));
    }
    survey->loop = closes(&layout);
    ease_lane_changes(survey, scratch);
    return true;
}
