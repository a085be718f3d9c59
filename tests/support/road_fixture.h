// Loads roads for tests.
#pragma once

#include "world/road/roadside.h"

Road *road_named(const char *name, const char *road_id);
// `file_name` gives the format.
Road *road_from_text(const char *file_name, const char *text);
void assert_road_refused(const char *file_name, const char *text, const char *cause);
// The height in the world of the road or the verge, at `left_m` from the reference line. It holds
// through the clear zone, and is level beyond it.
double roadside_ground_z(const Stage *stage, const RoadPoint *point, double left_m);
