// The inside of a Design, for the files that make, check and use one.
#pragma once

#include "plan/plan.h"
#include "protocol/recipe.h"

enum { DIRECTION_COUNT = 3 };

typedef struct {
    int track, repetitions;
    int group, block_kind; // its cell of the between-subject factors, and of the blocked ones
    Direction direction;
    int road; // its place in Design.roads, or -1 when the protocol sets start_m
} Cell;

// All the conditions on one road start from the same places, so that the view betrays none of them.
typedef struct {
    const Road *road;
    StartNeeds needs;
    StartPool pool;
    size_t first_cell;
} RoadStarts;

struct Design {
    const Protocol *protocol;
    Assets *assets;
    Rotation rotation;
    int track_count;
    size_t cell_count, road_count, road_capacity;
    Cell *cells;
    RoadStarts *roads;
};

void design_recipe(const Design *design, size_t cell, Recipe *recipe);
// Gives each cell its track and its repetitions.
bool design_assign_tracks(Design *design, Error *error);
// Proves that every cell can be shown, and finds its start places.
bool design_prove(Design *design, Error *error);
