#include "assets/roads/opendrive/network.h"

#include <stdlib.h>
#include <string.h>

#include "base/maths.h"

enum { TURNING_LIMIT = 64 }; // from one end of a road

static int compare_ids(const void *a, const void *b) {
    return strcmp((*(NetworkRoad *const *)a)->id, (*(NetworkRoad *const *)b)->id);
}

NetworkRoad *network_find(const Network *network, const char *id) {
    NetworkRoad wanted = {.id = id}, *key = &wanted;
    NetworkRoad **found =
        bsearch(&key, network->by_id, network->count, sizeof(NetworkRoad *), compare_ids);
    return found ? *found : NULL;
}

bool network_open(Network *network, Arena *arena, const SourceFile *file, Edition edition,
                  Error *error) {
    const Xml *root = xml_read(
        arena, file,
        "OpenDRIVE road link predecessor successor planView geometry line arc spiral poly3 "
        "paramPoly3 elevationProfile elevation lateralProfile superelevation lanes laneOffset "
        "laneSection left right lane width border userData vectorLane junction connection",
        error);
    if (!root) return false;
    size_t count = xml_count(root, "road");
    if (count == 0) return XML_FAIL(error, root, "there is no <road> in it. Export it again.");
    *network = (Network){arena, root, edition, .roads = ARENA_NEW(arena, NetworkRoad, count),
                         .by_id = ARENA_NEW(arena, NetworkRoad *, count)};
    for (const Xml *element = xml_child(root, "road"); element; element = xml_next(element)) {
        NetworkRoad *road = &network->roads[network->count];
        *road = (NetworkRoad){xml_attribute(element, "id"), element,
                              .in_junction = *xml_attribute(element, "junction") &&
                                             !xml_is(element, "junction", "-1")};
        network->by_id[network->count++] = road;
    }
    qsort(network->by_id, count, sizeof(NetworkRoad *), compare_ids);
    for (size_t i = 1; i < count; i++)
        if (compare_ids(&network->by_id[i - 1], &network->by_id[i]) == 0)
            return XML_FAIL(error, network->by_id[i]->element,
                            "two roads have the ID \"%s\". Give each its own.",
                            network->by_id[i]->id);
    return true;
}

bool network_read_road(const Network *network, NetworkRoad *road, Error *error) {
    if (!road->shape)
        road->shape = opendrive_road_read(network->arena, road->element, network->edition, error);
    return road->shape != NULL;
}

size_t network_read_roads(const Network *network, Error *error) {
    size_t faulty = 0;
    Error later;
    for (size_t i = 0; i < network->count; i++)
        faulty += !network_read_road(network, &network->roads[i], faulty ? &later : error);
    return faulty;
}

double leg_length_m(Leg leg) {
    return opendrive_road_length_m(leg.road->shape);
}

RoadPoint leg_point(Leg leg, double along_m) {
    return opendrive_road_point(leg.road->shape, along_m, leg.backward);
}

double leg_against_traffic_m(Leg leg) {
    return opendrive_road_against_traffic_m(leg.road->shape, leg.backward);
}

bool leg_is_wrong_way(Leg leg) {
    const double TAPER_M = 5; // a lane may begin a little after its road
    double extra_m =
        leg_against_traffic_m(leg) - leg_against_traffic_m((Leg){leg.road, !leg.backward});
    return extra_m > fmin(TAPER_M, leg_length_m(leg) / 2);
}

const Xml *leg_link_ahead(Leg leg) {
    return xml_child(xml_child(leg.road->element, "link"),
                     leg.backward ? "predecessor" : "successor");
}

Vec3 leg_step_m(Leg from, Leg to) {
    RoadPoint end = leg_point(from, leg_length_m(from));
    Vec3 step = vec3_sub(leg_point(to, 0).at, end.at);
    double east = cos(end.heading_rad), north = sin(end.heading_rad);
    return (Vec3){step.y * east - step.x * north, step.x * east + step.y * north, step.z};
}

bool leg_leads_to(Leg from, Leg to) {
    for (const Turning *at = from.road->turnings[from.backward]; at; at = at->next)
        if (at->to.road == to.road && at->to.backward == to.backward) return true;
    return false;
}

// A junction's roads are often drawn along the edge of their one lane, so a reference line may
// carry on several lanes to the side. The other limits allow for maps that were converted.
static bool carries_on(Leg from, Leg to) {
    const double SIDEWAYS_M = 30, ALONG_M = 1, UP_M = 0.5, TURN_DEG = 10;
    Vec3 step = leg_step_m(from, to);
    double turn_rad =
        leg_point(to, 0).heading_rad - leg_point(from, leg_length_m(from)).heading_rad;
    return fabs(step.x) < SIDEWAYS_M && fabs(step.y) < ALONG_M &&
           fabs(step.z) < UP_M + 0.1 * fabs(step.x) &&
           fabs(remainder(turn_rad, 2 * M_PI)) < radians(TURN_DEG);
}

static void add_turning(const Network *network, Leg from, Leg to) {
    if (leg_is_wrong_way(from) || leg_is_wrong_way(to) || leg_leads_to(from, to)) return;
    Turning **end = &from.road->turnings[from.backward];
    for (int count = 1; *end; end = &(*end)->next)
        if (++count > TURNING_LIMIT) return;
    *end = ARENA_NEW(network->arena, Turning, 1);
    (*end)->to = to;
}

// The geometry tells which ends meet, so contactPoint is not needed.
static void join_roads(const Network *network, NetworkRoad *a, NetworkRoad *b) {
    if (!a || !b || !a->shape || !b->shape) return;
    for (int ways = 0; ways < 4; ways++) {
        Leg from = {a, ways & 1}, to = {b, ways & 2};
        if (!carries_on(from, to)) continue;
        add_turning(network, from, to);
        add_turning(network, (Leg){b, !to.backward}, (Leg){a, !from.backward});
    }
}

void network_find_turnings(const Network *network) {
    for (size_t i = 0; i < 2 * network->count; i++) {
        NetworkRoad *road = &network->roads[i / 2];
        const Xml *link = leg_link_ahead((Leg){road, i % 2});
        if (link && !xml_is(link, "elementType", "junction"))
            join_roads(network, road, network_find(network, xml_attribute(link, "elementId")));
    }
    for (const Xml *at = xml_child(network->root, "junction"); at; at = xml_next(at)) {
        for (const Xml *path = xml_child(at, "connection"); path; path = xml_next(path)) {
            // A direct junction has no roads of its own.
            const char *to = xml_attribute(path, "connectingRoad");
            if (!*to) to = xml_attribute(path, "linkedRoad");
            join_roads(network, network_find(network, xml_attribute(path, "incomingRoad")),
                       network_find(network, to));
        }
    }
}
