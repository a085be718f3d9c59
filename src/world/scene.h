// One instant of a trial: a pure function of the stage, its trajectory so far, and the time.
#pragma once

#include "world/stage.h"

enum { SCENE_HEADLIGHT_COUNT = 2, SCENE_STREET_LAMP_LIMIT = 6 };
enum { SCENE_LIGHT_LIMIT = LIMIT_LAMPS + SCENE_HEADLIGHT_COUNT + SCENE_STREET_LAMP_LIMIT };

// Toward a unit direction d, with c = dot(d, aim), a light gives
//   candela * max(c, 0)^focus,   or simply candela when focus is 0.
typedef struct {
    Vec3 at, aim;
    Color color;    // of luminance 1
    double candela; // the mean over the frame
    double focus;
} Light;

typedef struct {
    const Stage *stage;
    double time_s;  // from the onset
    double frame_s; // the frame lasts from time_s for this long
    double gap_m;
    double eye_travel_m;         // along the lane, since the trial began
    double eye_s_m, vehicle_s_m; // along the road's reference line
    Pose eye;                    // the camera, which looks along `forward`
    Vec3 eye_velocity_mps;
    bool vehicle_hidden; // then it has no body, shadow, lamps, plume or wake
    Pose vehicle;
    Vec3 vehicle_velocity_mps;
    double wheel_travel_m, steer_rad; // steering is positive to the left
    // The vehicle's lamps in the order of stage->lights, then headlights, then street lamps.
    size_t lamp_count, headlight_count, light_count;
    Light lights[SCENE_LIGHT_LIMIT];
} Scene;

void scene_at(const Stage *stage, double time_s, double frame_s, Scene *scene);
// Takes the vehicle out of this one frame, and all that would show where it is.
void scene_hide_vehicle(Scene *scene);
// For estimates: the onset with the vehicle straight ahead on level ground, in its own axes.
void scene_straight_ahead(const Stage *stage, double gap_m, Scene *scene);
