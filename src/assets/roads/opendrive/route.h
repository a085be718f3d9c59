// The ways of picking a route through a network.
#pragma once

#include "assets/roads/opendrive/network.h"

// The longest run of roads that link to each other directly, driven with the traffic. At least one
// road must have been read.
Route route_longest_run(const Network *network);

// One road, or IDs with commas between them. A junction's own roads may be left out.
bool route_read(Route *route, const Network *network, const char *ids, Error *error);

// The longest that takes no road twice; with `straight_on`, that also turns at no junction. It
// needs the turnings. A large network is searched only in part, and then `is_proven` is false.
Route route_search(const Network *network, bool straight_on, bool *is_proven);
