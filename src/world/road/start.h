// The places on a road where a trial can start: those from which the plow stays in sight and on the
// road for the longest trial.
#pragma once

#include "protocol/params.h"
#include "world/road/road.h"

// Scenery leaves this much ground beyond each painted edge clear: nothing in it but thin posts and
// snow banks stands above the road. A line of sight that leaves it counts as blocked.
#define START_CLEAR_ZONE_M 9.0
// The most that a snow bank in the clear zone stands above the road's edge.
#define START_BANK_HEIGHT_M 0.6
// The plow stays within this of straight ahead, which is well inside a 40 degree view.
#define START_BEARING_LIMIT_DEG 12.0

typedef struct {
    double travel_m; // how far the subject drives
    double gap_low_m, gap_high_m;
    double eye_height_m;
    double curvature_limit_per_m;
    double speed_mph; // of the faster vehicle, which must be able to take the bends
    // A drive keeps the plow in sight at its set gap where the road has such a stretch.
    enum { SIGHT_NEEDED, SIGHT_PREFERRED, SIGHT_NOT_NEEDED } sight;
} StartNeeds;

// Of one trial whose values are all drawn, from its start to its timeout.
StartNeeds start_needs_of(const Params *params);
// Needs that cover both, so that conditions can share a pool.
StartNeeds start_needs_merge(StartNeeds a, StartNeeds b);

typedef struct {
    double from_m, to_m;
} StartSpan;

typedef struct {
    size_t count;
    StartSpan *spans; // in order along the road
    double total_m;
} StartPool;

// Fails, and says what would fit, when the road has no such place.
bool start_pool_find(StartPool *pool, const Road *road, const StartNeeds *needs, Error *error);
void start_pool_release(StartPool *pool); // also after a failure
// The start at `share` (0-1) of the way through the pool, to the centimetre.
double start_pool_at(const StartPool *pool, double share);

// For a start_m that the researcher set. The first refuses one that runs out of road.
bool start_stays_on_road(const Road *road, const StartNeeds *needs, double start_m, Error *error);
// The second says what would hide the plow or break the curvature limit.
bool start_keeps_sight(const Road *road, const StartNeeds *needs, double start_m, Error *error);
