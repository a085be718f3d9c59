#include "world/road/survey.h"

#include "base/limits.h"
#include "base/maths.h"
#include "base/memory.h"

bool survey_begin(Survey *survey, double length_m, const char *file, Error *error) {
    if (length_m < SURVEY_SHORTEST_M)
        return FAIL_AT(error, file, 0,
                       "the road is only %.3g m long, and the least is %g m. Give lengths and "
                       "coordinates in metres.",
                       length_m, SURVEY_SHORTEST_M);
    if (!(length_m <= LIMIT_ROAD_M))
        return FAIL_AT(error, file, 0,
                       "the road is %.0f km long, and the limit is %d km. Give lengths and "
                       "coordinates in metres, or cut the road down.",
                       length_m / 1000, LIMIT_ROAD_M / 1000);
    survey->length_m = length_m;
    survey->count = (size_t)ceil(length_m) + 1;
    survey->points = NEW(RoadPoint, survey->count);
    return true;
}

double survey_s_m(const Survey *survey, size_t index) {
    return survey->length_m * (double)index / (double)(survey->count - 1);
}

double survey_steps_to(const Survey *survey, size_t index, const double *along_m, size_t steps,
                       size_t *step) {
    double s_m = survey_s_m(survey, index);
    while (*step + 1 < steps && along_m[*step + 1] < s_m) ++*step;
    return (double)*step + (s_m - along_m[*step]) / (along_m[*step + 1] - along_m[*step]);
}

void survey_set_two_lanes(Survey *survey, double lane_width_m, bool keeps_left) {
    for (size_t i = 0; i < survey->count; i++) {
        RoadPoint *point = &survey->points[i];
        point->lane_width_m = lane_width_m;
        point->left_edge_m = lane_width_m;
        point->right_edge_m = -lane_width_m;
        point->lane_middle_m = (keeps_left ? 0.5 : -0.5) * lane_width_m;
    }
}

bool survey_points_meet(const RoadPoint *end, const RoadPoint *start) {
    double turn_rad = remainder(start->heading_rad - end->heading_rad, 2 * M_PI);
    return vec3_length(vec3_sub(start->at, end->at)) < 0.1 && fabs(turn_rad) < radians(3);
}

void survey_release(Survey *survey) {
    free(survey->points);
    buffer_release(&survey->note);
    *survey = (Survey){0};
}
