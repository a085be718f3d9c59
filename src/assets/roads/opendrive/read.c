// Picks a route through an OpenDRIVE file's roads, surveys it, and says what it chose.
#include "assets/roads/opendrive/route.h"
#include "assets/roads/opendrive/route_survey.h"
#include "assets/roads/readers.h"

enum { IDS_LISTED = 12 };

static bool choose_by_default(Route *route, const Network *network, Buffer *note, Error *error) {
    Error fault = {0};
    size_t faulty = network_read_roads(network, &fault);
    if (faulty == network->count) {
        *error = fault;
        return false;
    }
    if (faulty)
        buffer_printf(note, "Faulty roads are left out (%zu), the first for this: %s ", faulty,
                      fault.message);
    *route = route_longest_run(network);
    return true;
}

static void describe_traffic(Buffer *note, const Route *route) {
    double against_m = 0;
    for (size_t i = 0; i < route->count; i++) against_m += leg_against_traffic_m(route->legs[i]);
    if (route->count == 1 && route->legs->backward)
        buffer_add(note, "It is driven from its end to its start, as its traffic goes. ");
    if (against_m >= 1)
        buffer_printf(note, "For about %.0f m it has only oncoming lanes, and takes one. ",
                      against_m);
}

static void describe_route(Survey *survey, const Network *network, const Route *route) {
    if (network->count == 1) return;
    buffer_printf(&survey->note, "Of the file's %zu roads it follows ", network->count);
    for (size_t i = 0; i < route->count && i < IDS_LISTED; i++)
        buffer_printf(&survey->note, "%s%.40s", i ? ", " : "", route->legs[i].road->id);
    buffer_add(&survey->note, route->count > IDS_LISTED ? " and more. " : ". ");
    const Xml *link = leg_link_ahead(route->legs[route->count - 1]);
    if (survey->loop || !link) return;
    buffer_printf(&survey->note, "It stops short of %s %.40s. ",
                  xml_is(link, "elementType", "junction") ? "junction" : "road",
                  xml_attribute(link, "elementId"));
}

bool survey_read_opendrive(Survey *survey, Arena *scratch, const SourceFile *file, Edition edition,
                           const char *road_id, Error *error) {
    Network network;
    Route route;
    if (!network_open(&network, scratch, file, edition, error) ||
        !(*road_id ? route_read(&route, &network, road_id, error)
                   : choose_by_default(&route, &network, &survey->note, error)) ||
        !route_survey(survey, scratch, &route, file->path, error))
        return false;
    describe_route(survey, &network, &route);
    describe_traffic(&survey->note, &route);
    return true;
}

static void suggest(Buffer *out, const char *kind, const Route *route, bool is_proven) {
    buffer_printf(out, "%sThe longest route %s%s is about %.0f m: --road-id ",
                  out->length ? "\n" : "", is_proven ? "" : "found ", kind, route->length_m);
    for (size_t i = 0; i < route->count; i++)
        buffer_printf(out, "%s%s", i ? "," : "", route->legs[i].road->id);
}

void opendrive_suggest_routes(Buffer *out, const SourceFile *file, double than_m) {
    const double LONGER = 1.01; // a route's length is a little off the sum of its roads'
    Arena arena = {0};
    Network network;
    Error unused;
    if (network_open(&network, &arena, file, EDITION_LATEST, &unused)) {
        network_read_roads(&network, &unused);
        network_find_turnings(&network);
        bool is_proven[2];
        Route longest = route_search(&network, false, &is_proven[0]);
        Route straight = route_search(&network, true, &is_proven[1]);
        if (longest.length_m > LONGER * than_m)
            suggest(out, "through junctions", &longest, is_proven[0]);
        if (straight.length_m > LONGER * than_m && straight.length_m != longest.length_m)
            suggest(out, "that goes straight on at each", &straight, is_proven[1]);
    }
    arena_release(&arena);
}
