// All that stays fixed through one trial.
#pragma once

#include <stdint.h>

#include "protocol/lights.h"
#include "world/light/sky.h"
#include "world/motion/trajectory.h"
#include "world/road/road.h"
#include "world/terrain/map.h"
#include "world/vehicle/vehicle.h"
#include "world/weather/wind_field.h"

// A plain value, which stage_init (assets/assets.h) makes and which points into its Assets.
typedef struct {
    Params params; // with every automatic value filled in
    uint32_t seed;
    Trajectory trajectory;
    const Road *road;
    const Vehicle *vehicle;
    const struct RearView *rear_view;
    const Lights *lights;
    const WindField *wind_field;   // NULL for none
    const TerrainMap *terrain_map; // NULL for none, and on a bare road
    Sky sky;
    double wind_from_rad; // in the world, anticlockwise from x
} Stage;

// Fills in the automatic values, motion, sky and wind, once the loaded parts are in place.
// The planner draws start_m. One that is still unset here is the road's start.
void stage_settle(Stage *stage);

typedef struct {
    double curvature_per_m, grade;
} RoadExtremes;

// The most that the road bends and slopes between the subject and the plow, up to `until_s`.
RoadExtremes stage_road_extremes(const Stage *stage, double until_s);
