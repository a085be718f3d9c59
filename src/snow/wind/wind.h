// The trial's wind, the same everywhere. Times are seconds from the onset.
#pragma once

#include "world/stage.h"

enum { GUST_COUNT = 4 };

typedef struct {
    Vec3 mean_mps;
    double gustiness;
    double wander_m; // how far a flake strays from the wind's path
    double phases[GUST_COUNT];
} Wind;

Wind wind_for(const Stage *stage);
Vec3 wind_velocity_mps(const Wind *wind, double time_s);
// How far the air has gone: the integral of the velocity.
Vec3 wind_run_m(const Wind *wind, double time_s);
