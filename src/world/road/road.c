#include "world/road/road.h"

#include "world/road/survey.h"
#include <assert.h>

#include "base/maths.h"
#include "base/memory.h"

// What is worked out once for each surveyed point.
typedef struct {
    double east, north; // the heading's direction
    double lane_m;      // distance driven along the lane from the start
    Vec3 lane_forward;
} RoadStation;

struct Road {
    char *name;
    Survey survey;
    RoadStation *stations;
    double step_m;
};

// A place between two surveyed points, or past an end of an open road.
typedef struct {
    size_t index;
    double share, beyond_m, laps;
} Place;

static Place place_of(const Road *road, double s_m) {
    double length_m = road->survey.length_m;
    Place place = {0};
    if (road->survey.loop) {
        place.laps = floor(s_m / length_m);
        s_m -= place.laps * length_m;
    } else {
        place.beyond_m = s_m - clamp(s_m, 0, length_m);
    }
    double last = (double)(road->survey.count - 1);
    double steps = s_m > 0 ? fmin(s_m / road->step_m, last) : 0;
    place.index = (size_t)fmin(steps, last - 1);
    place.share = steps - (double)place.index;
    return place;
}

// The cubic with these values and slopes (per step) at its ends.
static double hermite(double from, double from_slope, double to, double to_slope, double t) {
    double rise = to - from;
    double square = 3 * rise - 2 * from_slope - to_slope, cube = from_slope + to_slope - 2 * rise;
    return from + t * (from_slope + t * (square + t * cube));
}

static RoadPoint point_of(const Road *road, Place place) {
    const RoadPoint *a = &road->survey.points[place.index], *b = a + 1;
    const RoadStation *from = &road->stations[place.index], *to = from + 1;
    double t = place.share, step = road->step_m;
    RoadPoint point = {
        .at = {hermite(a->at.x, from->east * step, b->at.x, to->east * step, t),
               hermite(a->at.y, from->north * step, b->at.y, to->north * step, t),
               hermite(a->at.z, a->grade * step, b->at.z, b->grade * step, t)},
        .heading_rad = hermite(a->heading_rad, a->curvature_per_m * step, b->heading_rad,
                               b->curvature_per_m * step, t),
        .curvature_per_m = lerp(a->curvature_per_m, b->curvature_per_m, t),
        .grade = lerp(a->grade, b->grade, t),
        .bank_rad = lerp(a->bank_rad, b->bank_rad, t),
        .centre_line_m = lerp(a->centre_line_m, b->centre_line_m, t),
        .lane_middle_m = lerp(a->lane_middle_m, b->lane_middle_m, t),
        .left_edge_m = lerp(a->left_edge_m, b->left_edge_m, t),
        .right_edge_m = lerp(a->right_edge_m, b->right_edge_m, t),
        .lane_width_m = lerp(a->lane_width_m, b->lane_width_m, t),
    };
    if (place.beyond_m != 0) {
        const RoadStation *end = place.beyond_m < 0 ? from : to;
        point.at = vec3_step(point.at, (Vec3){end->east, end->north, point.grade}, place.beyond_m);
        point.curvature_per_m = 0;
    }
    return point;
}

RoadPoint road_point_at(const Road *road, double s_m) {
    return point_of(road, place_of(road, s_m));
}

static Vec3 leftward(const RoadPoint *point) {
    double level = cos(point->bank_rad);
    return (Vec3){-sin(point->heading_rad) * level, cos(point->heading_rad) * level,
                  sin(point->bank_rad)};
}

Vec3 road_surface_at(const RoadPoint *point, double left_m) {
    return vec3_step(point->at, leftward(point), left_m);
}

Pose road_lane_pose_at(const Road *road, double s_m) {
    Place place = place_of(road, s_m);
    RoadPoint point = point_of(road, place);
    const RoadStation *from = &road->stations[place.index];
    Vec3 left = leftward(&point);
    Vec3 change = vec3_sub(from[1].lane_forward, from->lane_forward);
    Pose pose = {.at = vec3_step(point.at, left, point.lane_middle_m),
                 .forward = vec3_unit(vec3_step(from->lane_forward, change, place.share))};
    pose.up = vec3_unit(vec3_cross(pose.forward, left));
    pose.right = vec3_cross(pose.forward, pose.up);
    return pose;
}

static double lane_length_m(const Road *road) {
    return road->stations[road->survey.count - 1].lane_m;
}

// Lane metres for each metre of s, where an open road runs on past an end.
static double stretch_beyond(const Road *road, double beyond_m) {
    double grade = road->survey.points[beyond_m < 0 ? 0 : road->survey.count - 1].grade;
    return sqrt(1 + grade * grade);
}

static double lane_m_at(const Road *road, double s_m) {
    Place place = place_of(road, s_m);
    const RoadStation *from = &road->stations[place.index];
    return lerp(from->lane_m, from[1].lane_m, place.share) + place.laps * lane_length_m(road) +
           place.beyond_m * stretch_beyond(road, place.beyond_m);
}

static double s_m_at_lane(const Road *road, double lane_m) {
    double laps = road->survey.loop ? floor(lane_m / lane_length_m(road)) : 0;
    lane_m -= laps * lane_length_m(road);
    double within_m = clamp(lane_m, 0, lane_length_m(road)), beyond_m = lane_m - within_m;
    size_t low = 0, high = road->survey.count - 1;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (road->stations[middle].lane_m <= within_m)
            low = middle;
        else
            high = middle;
    }
    const RoadStation *from = &road->stations[low];
    double steps = (double)low + (within_m - from->lane_m) / (from[1].lane_m - from->lane_m);
    return laps * road->survey.length_m + steps * road->step_m +
           beyond_m / stretch_beyond(road, beyond_m);
}

double road_advance(const Road *road, double s_m, double distance_m) {
    return distance_m == 0 ? s_m : s_m_at_lane(road, lane_m_at(road, s_m) + distance_m);
}

static Vec3 lane_middle(const RoadPoint *point) {
    return road_surface_at(point, point->lane_middle_m);
}

// From one surveyed point's lane to the next's. Inside a bend tighter than its own offset a lane
// folds back on itself, and there the reference line's direction stands in.
static Vec3 lane_step(const Road *road, size_t index) {
    const RoadPoint *point = &road->survey.points[index];
    Vec3 step = vec3_sub(lane_middle(point + 1), lane_middle(point));
    Vec3 ahead = {road->stations[index].east, road->stations[index].north, point->grade};
    double least_m = 0.05 * road->step_m;
    return vec3_dot(step, ahead) > least_m ? step : vec3_scale(ahead, least_m);
}

static void lay_stations(Road *road) {
    RoadPoint *points = road->survey.points;
    size_t last = road->survey.count - 1;
    road->step_m = road->survey.length_m / (double)last;
    road->stations = NEW(RoadStation, last + 1);
    for (size_t i = 0; i <= last; i++) {
        // Headings are kept free of jumps of a whole turn, so that they can be interpolated.
        double before = i > 0 ? points[i - 1].heading_rad : 0;
        points[i].heading_rad += 2 * M_PI * round((before - points[i].heading_rad) / (2 * M_PI));
        road->stations[i].east = cos(points[i].heading_rad);
        road->stations[i].north = sin(points[i].heading_rad);
    }
    Vec3 arriving = lane_step(road, road->survey.loop ? last - 1 : 0);
    for (size_t i = 0; i <= last; i++) {
        Vec3 leaving = i < last || road->survey.loop ? lane_step(road, i < last ? i : 0) : arriving;
        Vec3 through = vec3_add(arriving, leaving);
        road->stations[i].lane_forward = vec3_unit(vec3_length(through) > 1e-6 ? through : leaving);
        if (i < last)
            road->stations[i + 1].lane_m = road->stations[i].lane_m + vec3_length(leaving);
        arriving = leaving;
    }
}

Road *road_create(const char *name, Survey *survey) {
    assert(survey->count >= 2);
    Road *road = NEW(Road, 1);
    road->name = memory_copy_text(name);
    road->survey = *survey;
    *survey = (Survey){0};
    lay_stations(road);
    return road;
}

void road_destroy(Road *road) {
    if (!road) return;
    survey_release(&road->survey);
    free(road->stations);
    free(road->name);
    free(road);
}

const char *road_name(const Road *road) {
    return road->name;
}

const char *road_note(const Road *road) {
    return buffer_text(&road->survey.note);
}

double road_length_m(const Road *road) {
    return road->survey.length_m;
}

bool road_is_loop(const Road *road) {
    return road->survey.loop;
}

bool road_is_bare(const Road *road) {
    return road->survey.bare;
}
