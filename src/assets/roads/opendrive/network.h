// The roads of an OpenDRIVE file, and how a driver gets from one to another.
#pragma once

#include "assets/roads/opendrive/road.h"

typedef struct NetworkRoad {
    const char *id;
    const Xml *element;
    const OpenDriveRoad *shape; // NULL until it is read, and if it is faulty
    bool in_junction, used;
    struct Turning *turnings[2]; // for leaving it forward and backward, once they are found
} NetworkRoad;

typedef struct {
    Arena *arena;
    const Xml *root;
    Edition edition;
    NetworkRoad *roads; // in the file's order
    NetworkRoad **by_id;
    size_t count;
} Network;

// A road, and the way that it is driven.
typedef struct {
    NetworkRoad *road;
    bool backward;
} Leg;

typedef struct Turning {
    Leg to;
    struct Turning *next;
} Turning;

typedef struct {
    Leg *legs;
    size_t count;
    double length_m;
    bool through_junctions;
} Route;

bool network_open(Network *network, Arena *arena, const SourceFile *file, Edition edition,
                  Error *error);
NetworkRoad *network_find(const Network *network, const char *id); // NULL when absent
bool network_read_road(const Network *network, NetworkRoad *road, Error *error);
// Returns how many are faulty, with the first one's fault in `error`.
size_t network_read_roads(const Network *network, Error *error);
// Between the roads that have been read: by links and junctions, and only with the traffic.
void network_find_turnings(const Network *network);

double leg_length_m(Leg leg);
RoadPoint leg_point(Leg leg, double along_m);
double leg_against_traffic_m(Leg leg);
bool leg_is_wrong_way(Leg leg); // the traffic goes the other way
const Xml *leg_link_ahead(Leg leg);
bool leg_leads_to(Leg from, Leg to); // by a turning
// Where the start of `to` lies from the end of `from`: to the left (x), ahead (y) and up (z).
Vec3 leg_step_m(Leg from, Leg to);
