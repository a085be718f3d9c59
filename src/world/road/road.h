// A road, as a function of the distance s along its reference line.
#pragma once

#include <stdbool.h>

#include "world/pose.h"

typedef struct Road Road;
typedef struct Survey Survey;

typedef struct {
    Vec3 at;                // on the reference line, in the file's own coordinates
    double heading_rad;     // anticlockwise from x
    double curvature_per_m; // positive to the left
    double grade;
    double bank_rad; // positive when the left side is higher
    // Offsets to the left of the reference line, measured on the banked surface:
    double centre_line_m, lane_middle_m;
    double left_edge_m, right_edge_m; // the painted ones
    double lane_width_m;
} RoadPoint;

// Takes the survey over (world/road/survey.h), and leaves it empty.
Road *road_create(const char *name, Survey *survey);
void road_destroy(Road *road);

const char *road_name(const Road *road); // its file, for messages
// What reading chose or changed, such as the roads followed or the smoothing; "" for nothing.
const char *road_note(const Road *road);
double road_length_m(const Road *road);
bool road_is_loop(const Road *road);
// A laboratory road, such as `straight`: no terrain, scenery or cloud pattern.
bool road_is_bare(const Road *road);
// Loops wrap. Past its ends an open road runs straight on, so that there is something to draw.
RoadPoint road_point_at(const Road *road, double s_m);
// The surface, which is flat from side to side, at `left_m` from the reference line.
Vec3 road_surface_at(const RoadPoint *point, double left_m);
// On the surface, in the middle of the lane that the traffic keeps to, facing along it.
Pose road_lane_pose_at(const Road *road, double s_m);
// The s reached by driving `distance_m` along the lane, which on a bend is not the reference line.
double road_advance(const Road *road, double s_m, double distance_m);
