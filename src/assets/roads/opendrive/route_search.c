// The longest path has no quick exact method, so this is a search in depth with a fixed budget.
#include <string.h>

#include "assets/roads/opendrive/route.h"
#include "base/limits.h"
#include "base/maths.h"

enum { STEP_BUDGET = 20000000, LEAST_STEPS_FROM_A_START = 50000 }; // under a second
static const double STRAIGHT_ON_DEG = 30;

typedef struct {
    const Turning *untried;
    double length_m; // up to the end of its leg
} Level;

typedef struct {
    const Network *network;
    bool *is_barred; // of each road: it turns, or is already in the path
    Leg *path;
    Level *levels;
    size_t depth;
    long steps;
    Route best;
} Search;

static bool *barred(const Search *search, Leg leg) {
    return &search->is_barred[leg.road - search->network->roads];
}

static void enter(Search *search, Leg leg) {
    double before_m = search->depth ? search->levels[search->depth - 1].length_m : 0;
    *barred(search, leg) = true;
    search->path[search->depth] = leg;
    search->levels[search->depth++] =
        (Level){leg.road->turnings[leg.backward], before_m + leg_length_m(leg)};
}

// A route ends inside a junction only to close a loop.
static void leave(Search *search) {
    Leg last = search->path[search->depth - 1];
    double length_m = search->levels[search->depth - 1].length_m;
    if (length_m > search->best.length_m + 1e-6 &&
        (!last.road->in_junction || leg_leads_to(last, search->path[0]))) {
        memcpy(search->best.legs, search->path, search->depth * sizeof(Leg));
        search->best.count = search->depth;
        search->best.length_m = length_m;
        search->steps += (long)search->depth / 16;
    }
    *barred(search, last) = false;
    search->depth--;
}

// Returns whether every route from there was tried.
static bool search_from(Search *search, Leg start, long budget) {
    long last_step = search->steps + budget;
    enter(search, start);
    while (search->depth) {
        Level *level = &search->levels[search->depth - 1];
        const Turning *turning = level->untried;
        if (!turning || ++search->steps > last_step) {
            leave(search);
            continue;
        }
        level->untried = turning->next;
        if (!*barred(search, turning->to) &&
            level->length_m + leg_length_m(turning->to) <= LIMIT_ROAD_M)
            enter(search, turning->to);
    }
    return search->steps <= last_step;
}

static bool turns(Leg leg) {
    double turn_rad = leg_point(leg, leg_length_m(leg)).heading_rad - leg_point(leg, 0).heading_rad;
    return fabs(remainder(turn_rad, 2 * M_PI)) > radians(STRAIGHT_ON_DEG);
}

Route route_search(const Network *network, bool straight_on, bool *is_proven) {
    size_t count = network->count, starts = 1;
    Search search = {network, ARENA_NEW(network->arena, bool, count),
                     ARENA_NEW(network->arena, Leg, count), ARENA_NEW(network->arena, Level, count),
                     .best = {ARENA_NEW(network->arena, Leg, count), .through_junctions = true}};
    for (size_t i = 0; i < count; i++) {
        NetworkRoad *road = &network->roads[i];
        search.is_barred[i] =
            !road->shape || (straight_on && road->in_junction && turns((Leg){road, false}));
        starts += road->in_junction ? 0 : 2;
    }
    long share = (long)fmax(LEAST_STEPS_FROM_A_START, (double)STEP_BUDGET / (double)starts);
    *is_proven = true;
    for (size_t i = 0; i < 2 * count; i++) {
        Leg start = {&network->roads[i % count], i >= count};
        if (*barred(&search, start) || start.road->in_junction || leg_is_wrong_way(start)) continue;
        *is_proven &= search.steps < STEP_BUDGET && search_from(&search, start, share);
    }
    return search.best;
}
