// Picks a route through an OpenDRIVE file's roads, and surveys it.
#include <stdlib.h>
#include <string.h>

#include "assets/roads/opendrive_road.h"
#include "assets/roads/readers.h"
#include "base/maths.h"
#include "base/text.h"

enum { IDS_LISTED = 12, LANE_EASING_POINTS = 15 };

typedef struct {
    const char *id;
    const Xml *element;
    const OpenDriveRoad *road;
    bool used;
} Entry;

typedef struct {
    Entry *entries; // in the file's order
    Entry **by_id;
    size_t count;
} Network;

// A road, and the way it is driven.
typedef struct {
    Entry *entry;
    bool backward;
} Leg;

typedef struct {
    Leg *legs;
    size_t count;
    double length_m;
} Route;

static int compare_ids(const void *a, const void *b) {
    return strcmp((*(Entry *const *)a)->id, (*(Entry *const *)b)->id);
}

static Entry *find_entry(const Network *network, const char *id) {
    Entry wanted = {.id = id}, *key = &wanted;
    Entry **found = bsearch(&key, network->by_id, network->count, sizeof(Entry *), compare_ids);
    return found ? *found : NULL;
}

static bool index_network(Network *network, Arena *arena, const Xml *root, Error *error) {
    size_t count = xml_count(root, "road");
    if (count == 0) return XML_FAIL(error, root, "there is no <road> in it. Export it again.");
    network->entries = ARENA_NEW(arena, Entry, count);
    network->by_id = ARENA_NEW(arena, Entry *, count);
    for (const Xml *road = xml_child(root, "road"); road; road = xml_next(road)) {
        Entry *entry = &network->entries[network->count];
        *entry = (Entry){.id = xml_attribute(road, "id"), .element = road};
        network->by_id[network->count++] = entry;
    }
    qsort(network->by_id, network->count, sizeof(Entry *), compare_ids);
    for (size_t i = 1; i < network->count; i++)
        if (compare_ids(&network->by_id[i - 1], &network->by_id[i]) == 0)
            return XML_FAIL(error, network->by_id[i]->element,
                            "two roads have the ID \"%s\". Give each its own.",
                            network->by_id[i]->id);
    return true;
}

static double leg_length_m(Leg leg) {
    return opendrive_road_length_m(leg.entry->road);
}

static RoadPoint leg_point(Leg leg, double along_m) {
    return opendrive_road_point(leg.entry->road, along_m, leg.backward);
}

static bool legs_meet(Leg from, Leg to) {
    RoadPoint end = leg_point(from, leg_length_m(from)), start = leg_point(to, 0);
    return survey_points_meet(&end, &start);
}

static const Xml *link_ahead(Leg leg) {
    return xml_child(xml_child(leg.entry->element, "link"),
                     leg.backward ? "predecessor" : "successor");
}

// The geometry tells which end of the linked road is met, so contactPoint is not needed.
static bool leg_after(const Network *network, Leg leg, Leg *next) {
    const Xml *link = link_ahead(leg);
    if (!link || xml_is(link, "elementType", "junction")) return false;
    *next = (Leg){find_entry(network, xml_attribute(link, "elementId")), false};
    if (!next->entry) return false;
    next->backward = !legs_meet(leg, *next);
    return legs_meet(leg, *next);
}

static void extend_route(const Network *network, Route *route) {
    Leg next;
    while (leg_after(network, route->legs[route->count - 1], &next) && !next.entry->used) {
        next.entry->used = true;
        route->legs[route->count++] = next;
        route->length_m += leg_length_m(next);
    }
}

static void reverse_route(Route *route) {
    for (size_t i = 0; i < route->count; i++) route->legs[i].backward ^= true;
    for (size_t i = 0, j = route->count - 1; i < j; i++, j--) {
        Leg kept = route->legs[i];
        route->legs[i] = route->legs[j];
        route->legs[j] = kept;
    }
}

static Route route_of(Entry *entry, Leg *legs) {
    entry->used = true;
    legs[0] = (Leg){entry, false};
    return (Route){legs, 1, leg_length_m(legs[0])};
}

static bool in_junction(const Entry *entry) {
    return *xml_attribute(entry->element, "junction") && !xml_is(entry->element, "junction", "-1");
}

static Route longest_route(const Network *network, Arena *arena) {
    Leg *room = ARENA_NEW(arena, Leg, network->count);
    Route best = {0};
    // A junction's own roads come last, so that they do not use up the roads that they link to.
    for (size_t i = 0; i < 2 * network->count; i++) {
        Entry *entry = &network->entries[i % network->count];
        if (entry->used || (i < network->count && in_junction(entry))) continue;
        Route route = route_of(entry, room);
        for (int end = 0; end < 2; end++) {
            extend_route(network, &route);
            reverse_route(&route);
        }
        room += route.count;
        if (!best.count || route.length_m > best.length_m) best = route;
    }
    return best;
}

static void refuse_id(const Network *network, const char *id, Error *error) {
    Buffer ids = {0};
    for (size_t i = 0; i < network->count && i < IDS_LISTED; i++)
        buffer_printf(&ids, "%s%.40s", i ? ", " : "", network->entries[i].id);
    error_format_at(error, network->entries->element->file, 0,
                    "there is no road \"%s\". Choose one of its %zu: %s%s.", id, network->count,
                    buffer_text(&ids), network->count > IDS_LISTED ? " and so on" : "");
    buffer_release(&ids);
}

static bool choose_route(const Network *network, Arena *arena, const char *road_id, Route *route,
                         Error *error) {
    for (size_t i = 0; i < network->count; i++) {
        Entry *entry = &network->entries[i];
        if (*road_id && !text_same_word(entry->id, road_id)) continue;
        entry->road = opendrive_road_read(arena, entry->element, error);
        if (!entry->road) return false;
        if (!*road_id) continue;
        *route = route_of(entry, ARENA_NEW(arena, Leg, 1));
        return true;
    }
    if (*road_id)
        refuse_id(network, road_id, error);
    else
        *route = longest_route(network, arena);
    return route->legs != NULL;
}

static void describe_route(Survey *survey, const Network *network, const Route *route) {
    if (network->count == 1) return;
    buffer_printf(&survey->note, "Of the file's %zu roads it follows ", network->count);
    for (size_t i = 0; i < route->count && i < IDS_LISTED; i++)
        buffer_printf(&survey->note, "%s%.40s", i ? ", " : "", route->legs[i].entry->id);
    buffer_add(&survey->note, route->count > IDS_LISTED ? " and more. " : ". ");
    const Xml *link = link_ahead(route->legs[route->count - 1]);
    if (survey->loop || !link) return;
    buffer_printf(&survey->note, "It stops short of %s %.40s. ",
                  xml_is(link, "elementType", "junction") ? "junction" : "road",
                  xml_attribute(link, "elementId"));
}

// Where a lane begins or ends its middle jumps sideways. A driver would ease across.
static void ease_lane_changes(Survey *survey, Arena *arena) {
    long last = (long)survey->count - 1;
    if (last < 2) return; // nothing lies between its ends
    double *middles_m = ARENA_NEW(arena, double, survey->count);
    for (int pass = 0; pass < 3; pass++) {
        for (long i = 0; i <= last; i++) middles_m[i] = survey->points[i].lane_middle_m;
        for (long i = 0; i <= last; i++) {
            long reach = LANE_EASING_POINTS;
            if (!survey->loop)
                reach = lround(fmin((double)reach, fmin((double)i, (double)(last - i))));
            double sum_m = 0;
            for (long j = i - reach; j <= i + reach; j++)
                sum_m += middles_m[survey->loop ? (j % last + last) % last : j];
            survey->points[i].lane_middle_m = sum_m / (double)(2 * reach + 1);
        }
    }
}

static void survey_route(Survey *survey, const Route *route) {
    const Leg *leg = route->legs, *last = &route->legs[route->count - 1];
    double leg_start_m = 0;
    for (size_t i = 0; i < survey->count; i++) {
        double s_m = survey_s_m(survey, i);
        while (leg < last && s_m >= leg_start_m + leg_length_m(*leg))
            leg_start_m += leg_length_m(*leg++);
        survey->points[i] = leg_point(*leg, s_m - leg_start_m);
    }
    survey->loop = legs_meet(*last, route->legs[0]);
}

bool survey_read_opendrive(Survey *survey, Arena *scratch, const SourceFile *file,
                           const char *road_id, Error *error) {
    static const char *const names[] = {"OpenDRIVE",
                                        "road",
                                        "link",
                                        "predecessor",
                                        "successor",
                                        "planView",
                                        "geometry",
                                        "line",
                                        "arc",
                                        "spiral",
                                        "poly3",
                                        "paramPoly3",
                                        "elevationProfile",
                                        "elevation",
                                        "lateralProfile",
                                        "superelevation",
                                        "lanes",
                                        "laneOffset",
                                        "laneSection",
                                        "left",
                                        "right",
                                        "lane",
                                        "width",
                                        "border",
                                        NULL};
    Network network = {0};
    Route route = {0};
    const Xml *root = xml_read(scratch, file, names, error);
    if (!root || !index_network(&network, scratch, root, error) ||
        !choose_route(&network, scratch, road_id, &route, error) ||
        !survey_begin(survey, route.length_m, file->path, error))
        return false;
    survey_route(survey, &route);
    ease_lane_changes(survey, scratch);
    describe_route(survey, &network, &route);
    return true;
}
