// Loads roads for tests.
#pragma once

#include "world/road/road.h"

Road *road_named(const char *name, const char *road_id);
// `file_name` gives the format.
Road *road_from_text(const char *file_name, const char *text);
void assert_road_refused(const char *file_name, const char *text, const char *cause);
