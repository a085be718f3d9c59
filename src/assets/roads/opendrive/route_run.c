// The route that is taken when none is asked for.
#include "assets/roads/opendrive/route.h"
#include "world/road/survey.h"

static bool legs_meet(Leg from, Leg to) {
    RoadPoint end = leg_point(from, leg_length_m(from)), start = leg_point(to, 0);
    return survey_points_meet(&end, &start);
}

static bool leg_after(const Network *network, Leg leg, Leg *next) {
    const Xml *link = leg_link_ahead(leg);
    if (!link || xml_is(link, "elementType", "junction")) return false;
    *next = (Leg){network_find(network, xml_attribute(link, "elementId")), false};
    if (!next->road || !next->road->shape) return false;
    next->backward = !legs_meet(leg, *next);
    return legs_meet(leg, *next);
}

static void add_leg(Route *route, Leg leg) {
    leg.road->used = true;
    route->legs[route->count++] = leg;
    route->length_m += leg_length_m(leg);
}

static void reverse(Route *route) {
    for (size_t i = 0; i < route->count; i++) route->legs[i].backward ^= true;
    for (size_t i = 0, j = route->count - 1; i < j; i++, j--) {
        Leg kept = route->legs[i];
        route->legs[i] = route->legs[j];
        route->legs[j] = kept;
    }
}

static Route run_through(const Network *network, NetworkRoad *road, Leg *room) {
    Route run = {.legs = room};
    add_leg(&run, (Leg){road, false});
    for (int end = 0; end < 2; end++) {
        for (Leg next; leg_after(network, run.legs[run.count - 1], &next) && !next.road->used;)
            add_leg(&run, next);
        reverse(&run);
    }
    return run;
}

// The longest part of a run that has no leg the wrong way, if it is driven as it is or turned
// round.
static Route part_with_traffic(Route run, bool turned) {
    Route best = {0}, part = {.legs = run.legs};
    for (Leg *leg = run.legs; leg < run.legs + run.count; leg++) {
        if (leg_is_wrong_way((Leg){leg->road, leg->backward != turned})) {
            part = (Route){.legs = leg + 1};
            continue;
        }
        part.count++;
        part.length_m += leg_length_m(*leg);
        if (part.length_m >= best.length_m) best = part;
    }
    return best.count == run.count ? run : best;
}

static Route with_traffic(Route run) {
    Route onward = part_with_traffic(run, false), back = part_with_traffic(run, true);
    if (onward.count && onward.length_m >= back.length_m) return onward;
    if (back.count) reverse(&back);
    return back;
}

Route route_longest_run(const Network *network) {
    Leg *room = ARENA_NEW(network->arena, Leg, network->count);
    Route best = {0};
    // A junction's own roads come last, so that they do not use up the roads that they link to.
    for (size_t i = 0; i < 2 * network->count; i++) {
        NetworkRoad *road = &network->roads[i % network->count];
        if (!road->shape || road->used || (i < network->count && road->in_junction)) continue;
        Route run = run_through(network, road, room);
        room += run.count;
        run = with_traffic(run);
        if (!best.count || run.length_m > best.length_m) best = run;
    }
    return best;
}
