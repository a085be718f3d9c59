// The roads, vehicles, height maps, wind fields and lights of a study, each loaded once and kept.
#pragma once

#include "base/file_set.h"
#include "world/stage.h"

typedef struct Assets Assets;

Assets *assets_create(FileSet *files); // the files must outlive it
void assets_destroy(Assets *assets);
FileSet *assets_files(const Assets *assets);

const Road *assets_road(Assets *assets, const char *name, const char *road_id, Error *error);
const Vehicle *assets_vehicle(Assets *assets, const char *name, Error *error);
const WindField *assets_wind_field(Assets *assets, const char *name, Error *error);
// As they sit on that vehicle (world/vehicle/lamp_places.h).
const Lights *assets_lights(Assets *assets, const char *value, const char *vehicle, Error *error);

// Loads what a trial needs, and settles the stage. It is cheap once the files have been loaded.
bool stage_init(Stage *stage, Assets *assets, const Params *params, uint32_t seed, Error *error);
