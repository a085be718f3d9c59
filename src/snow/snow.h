// Everything in the air of a trial, as a function of the scene alone. The back ends draw it.
#pragma once

#include "snow/cloud.h"
#include "snow/wind/air_flow.h"

typedef struct Snow Snow;

typedef struct {
    int width, height;
    double focal_px;
    int budget;    // flakes inside the view
    bool air_only; // no ground, vehicle or plume
    int lanes;     // as lanes_usable takes its limit
} SnowDef;

Snow *snow_create(const SnowDef *def);
void snow_destroy(Snow *snow);
int snow_cluster_size(const Snow *snow);
void snow_prepare(Snow *snow, const Stage *stage);

// Of the stage that was prepared:
bool snow_is_empty(const Snow *snow);
size_t snow_flake_room(const Snow *snow); // more than a frame should hold, in view or not
const AirFlow *snow_air_flow(const Snow *snow);
// The optical depth of the falling flakes that are drawn within this distance.
double snow_optical_depth(const Snow *snow, double distance_m, bool toward_plow);

// These last until the next frame is composed. The cloud may be drawn on another thread.
const Flurry *snow_compose(Snow *snow, const Scene *scene);
void snow_draw_cloud(Snow *snow);
const Cloud *snow_cloud(const Snow *snow);
