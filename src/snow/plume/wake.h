// The air behind the vehicle at one instant, and the paths of the snow or spray that it carries.
// Places are metres right of the lane's middle, behind the rear face, and up.
#pragma once

#include "snow/wind/air_flow.h"
#include "world/scene.h"

#define WAKE_LIFE_S 1.7
enum { WAKE_PATH_POINTS = 15 };

typedef struct {
    const Scene *scene;
    const Vehicle *vehicle;
    Pose path[WAKE_PATH_POINTS]; // the lane, at even steps behind the rear face
    double speed_mps;            // of the vehicle
    double behind_mps;           // of the free air past it
    double right_mps;
    double verge;   // 1 when the nearer verge is on the right, else -1
    bool is_spray;  // from the tyres alone
    bool has_blade; // water is not cast
} Wake;

// A handful of snow.
typedef struct {
    Vec3 at;
    double radius_m, turn_rad;
    double weight; // its share of the snow, on no particular scale
    double brightness;
} Parcel;

Wake wake_at(const AirFlow *flow, const Scene *scene);
Vec3 wake_to_world(const Wake *wake, Vec3 local);
// The parcel that `key` names, in a stream that let it go at `born_s`, `age_s` later.
Parcel wake_parcel(const Wake *wake, uint32_t key, double born_s, double age_s);
