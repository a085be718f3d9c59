// Lays a route's roads end to end as one.
#pragma once

#include "assets/roads/opendrive/network.h"
#include "world/road/survey.h"

bool route_survey(Survey *survey, Arena *scratch, const Route *route, const char *file,
                  Error *error);
