// A route that a researcher lists.
#include <string.h>

#include "assets/roads/opendrive/route.h"
#include "base/buffer.h"
#include "base/text.h"

enum { IDS_LISTED = 12 };

static NetworkRoad *find_loosely(const Network *network, const char *id) {
    for (size_t i = 0; i < network->count; i++)
        if (text_same_word(network->roads[i].id, id)) return &network->roads[i];
    return NULL;
}

static bool refuse_id(const Network *network, const char *id, Error *error) {
    Buffer ids = {0};
    for (size_t i = 0; i < network->count && i < IDS_LISTED; i++)
        buffer_printf(&ids, "%s%.40s", i ? ", " : "", network->roads[i].id);
    error_format_at(error, network->root->file, 0,
                    "there is no road \"%.80s\". Choose one of its %zu: %s%s.", id, network->count,
                    buffer_text(&ids), network->count > IDS_LISTED ? " and so on" : "");
    buffer_release(&ids);
    return false;
}

static void add_leg(Route *route, Leg leg) {
    route->legs[route->count++] = leg;
    route->length_m += leg_length_m(leg);
}

static const Turning *turning_into(Leg from, const NetworkRoad *road) {
    const Turning *turning = from.road->turnings[from.backward];
    while (turning && turning->to.road != road) turning = turning->next;
    return turning;
}

// Directly, or else by the shortest of a junction's roads.
static bool go_on_to(Route *route, const NetworkRoad *road) {
    Leg last = route->legs[route->count - 1];
    const Turning *direct = turning_into(last, road), *by = NULL;
    for (const Turning *at = last.road->turnings[last.backward]; at && !direct; at = at->next)
        if (at->to.road->in_junction && turning_into(at->to, road) &&
            (!by || leg_length_m(at->to) < leg_length_m(by->to)))
            by = at;
    if (by) {
        add_leg(route, by->to);
        direct = turning_into(by->to, road);
    }
    if (direct) add_leg(route, direct->to);
    return direct != NULL;
}

// Returns how many of the roads it gets through.
static size_t follow(Route *route, Arena *arena, NetworkRoad **roads, size_t count, bool backward) {
    *route = (Route){ARENA_NEW(arena, Leg, 2 * count), .through_junctions = true};
    Leg first = {roads[0], backward};
    if (leg_is_wrong_way(first)) return 0;
    add_leg(route, first);
    size_t done = 1;
    while (done < count && go_on_to(route, roads[done])) done++;
    return done;
}

static void list_ways_on(Buffer *out, Leg leg) {
    for (const Turning *at = leg.road->turnings[leg.backward]; at; at = at->next) {
        buffer_printf(out, "%s%.40s", out->length ? ", " : "", at->to.road->id);
        const Turning *beyond = at->to.road->turnings[at->to.backward];
        if (at->to.road->in_junction && beyond)
            buffer_printf(out, " (to %.40s)", beyond->to.road->id);
    }
}

static bool follow_either_way(Route *route, const Network *network, NetworkRoad **roads,
                              size_t count, Error *error) {
    Route tries[2];
    size_t done[2];
    for (int way = 0; way < 2; way++) {
        done[way] = follow(&tries[way], network->arena, roads, count, way);
        *route = tries[way];
        if (done[way] == count) return true;
    }
    size_t most = done[0] > done[1] ? done[0] : done[1];
    Buffer ways = {0};
    for (int way = 0; way < 2; way++)
        if (done[way] == most) list_ways_on(&ways, tries[way].legs[tries[way].count - 1]);
    error_format_at(error, network->root->file, 0,
                    "road \"%.40s\" does not follow road \"%.40s\", going with the traffic. %s%s.",
                    roads[most]->id, roads[most - 1]->id,
                    ways.length ? "These do: " : "None does, so end the route there",
                    buffer_text(&ways));
    buffer_release(&ways);
    return false;
}

bool route_read(Route *route, const Network *network, const char *ids, Error *error) {
    static const char BETWEEN[] = ",; \t";
    NetworkRoad **roads = ARENA_NEW(network->arena, NetworkRoad *, strlen(ids) + 1);
    roads[0] = find_loosely(network, ids); // an ID may itself hold a comma or a space
    size_t count = roads[0] != NULL;
    for (const char *at = count ? "" : ids; *(at += strspn(at, BETWEEN));) {
        const char *id = arena_text_part(network->arena, at, strcspn(at, BETWEEN));
        NetworkRoad *road = network_find(network, id);
        if (!road) road = find_loosely(network, id);
        if (!road) return refuse_id(network, id, error);
        roads[count++] = road;
        at += strlen(id);
    }
    if (count == 0) return refuse_id(network, ids, error);
    for (size_t i = 0; i < count; i++)
        if (!network_read_road(network, roads[i], error)) return false;
    if (count > 1) {
        network_read_roads(network, &(Error){0});
        network_find_turnings(network);
    }
    return follow_either_way(route, network, roads, count, error);
}
