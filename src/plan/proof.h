// Proves, before anyone sits down, that every trial of a design can be shown.
#pragma once

#include "assets/assets.h"
#include "plan/cells.h"
#include "world/road/start.h"

// All the conditions on one road start from the same places, so that the view betrays none of them.
typedef struct {
    const Road *road;
    StartNeeds needs;
    StartPool pool;
    size_t first_cell;
} RoadStarts;

typedef struct {
    size_t count, capacity;
    RoadStarts *roads;
} StartPlaces;

// It also finds the start places, and gives each cell its road among them.
bool cells_prove(CellTable *table, Assets *assets, StartPlaces *starts, Error *error);
void start_places_release(StartPlaces *starts);
