// What every road reader produces: the road at even steps of at most a metre.
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "world/road/road.h"

#define SURVEY_SHORTEST_M 0.01
#define SURVEY_LANE_WIDTH_M 3.6
// Beyond any map projection's coordinates, and small enough to keep millimetres exact.
#define SURVEY_COORDINATE_LIMIT_M 1e8

struct Survey {
    size_t count; // both ends included, so a loop's last point repeats its first
    RoadPoint *points;
    double length_m;
    bool loop, bare;
    Buffer note;
};

// Makes room for the points, or refuses the length.
bool survey_begin(Survey *survey, double length_m, const char *file, Error *error);
double survey_s_m(const Survey *survey, size_t index);
// For a curve whose distances `along_m` are known at `steps` even steps of its parameter: how many
// steps lead to a point. `step` starts at 0 and keeps the place, for points taken in order.
double survey_steps_to(const Survey *survey, size_t index, const double *along_m, size_t steps,
                       size_t *step);
// One lane each way, either side of the reference line.
void survey_set_two_lanes(Survey *survey, double lane_width_m, bool keeps_left);
// Whether a road that ends at one point carries straight on from the other.
bool survey_points_meet(const RoadPoint *end, const RoadPoint *start);
void survey_release(Survey *survey);
