// What every subject's plan shares. Making it proves that each condition can be shown.
#pragma once

#include "assets/assets.h"
#include "plan/cells.h"
#include "world/road/start.h"

typedef struct Design Design;

Design *design_create(const Protocol *protocol, Assets *assets, Error *error);
void design_destroy(Design *design);
const Protocol *design_protocol(const Design *design);
const CellTable *design_cells(const Design *design);
int design_track_count(const Design *design);
// What the drawn starts on the design's first road must allow. False when it draws none.
bool design_start_needs(const Design *design, StartNeeds *needs);
// Sets start_m to the place `share` of the way through those that the cell may start from, unless
// the protocol has set it.
void design_place_start(const Design *design, size_t cell, double share, Params *params);
double design_fitted_lamp_gain(const Design *design); // NAN unless a condition asks for "fit"
void design_fill_lamp_gain(const Design *design, Params *params); // if they ask for it

// How subjects differ from each other. The rotation repeats after `subjects` of them.
typedef struct {
    int groups;       // cells of the between-subject factors
    int block_kinds;  // cells of the blocked factors
    int block_orders; // rows of their balanced Latin square
    int key_mappings;
    long long subjects;
} Rotation;

Rotation design_rotation(const Design *design);

// Every cell, those of all between-subject groups included. The last factor changes fastest.
size_t design_condition_count(const Design *design);
// Those, and then their twins (plan/cells.h): everything that can be on the screen.
size_t design_case_count(const Design *design);
Condition design_condition(const Design *design, size_t index);
// Stages one of a condition's cases, which design_create has proved possible.
Stage design_stage(const Design *design, const Params *params);
