// The roads, vehicles and light configurations of a study, each loaded once and kept.
#pragma once

#include "protocol/lights.h"
#include "world/road/road.h"
#include "world/terrain/map.h"
#include "world/vehicle/vehicle.h"

typedef struct Assets Assets;

Assets *assets_create(FileSet *files); // the files must outlive it
void assets_destroy(Assets *assets);
FileSet *assets_files(const Assets *assets);

const Road *assets_road(Assets *assets, const char *name, const char *road_id, Error *error);
const Vehicle *assets_vehicle(Assets *assets, const char *name, Error *error);
const TerrainMap *assets_terrain_map(Assets *assets, const char *name, Error *error);
// As they sit on that vehicle (world/vehicle/lamp_places.h).
const Lights *assets_lights(Assets *assets, const char *value, const char *vehicle, Error *error);
// The vehicle's mean look from behind, which contrast is worked out from
// (world/vehicle/contrast.h).
const struct RearView *assets_rear_view(Assets *assets, const char *vehicle, Error *error);
