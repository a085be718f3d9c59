// A protocol and a seed make a list of trials, the same on any machine.
#pragma once

#include <stdint.h>

#include "assets/assets.h"
#include "protocol/protocol.h"
#include "task/trial.h"
#include "world/road/start.h"
#include "world/stage.h"

typedef struct {
    const Protocol *protocol;
    uint32_t seed;
    Control approach, withdraw; // after counterbalancing
    size_t count, practice_count;
    int track_count; // adaptive trials are planned at Adaptive.start, for their track to replace
    Trial *trials;   // practice first
} Plan;

// What every subject's plan shares. Making it proves that each condition can be shown.
typedef struct Design Design;

Design *design_create(const Protocol *protocol, Assets *assets, Error *error);
void design_destroy(Design *design);
const Protocol *design_protocol(const Design *design);
Assets *design_assets(const Design *design);
int design_track_count(const Design *design);
// What the drawn starts on the design's first road must allow. False when it draws none.
bool design_start_needs(const Design *design, StartNeeds *needs);

// How subjects differ from each other. The rotation repeats after `subjects` of them.
typedef struct {
    int groups;       // cells of the between-subject factors
    int block_kinds;  // cells of the blocked factors
    int block_orders; // rows of their balanced Latin square
    int key_mappings;
    long long subjects;
} Rotation;

Rotation design_rotation(const Design *design);

// One cell of the crossed factors. Its start_m is a place that its trials may start from.
typedef struct {
    char label[256]; // "weather=fog, speed_delta_mph=-5", or "every trial" without factors
    uint32_t levels[LIMIT_FACTORS];
    int track;       // from 1; 0 for none
    int repetitions; // for a subject who sees it
    Params typical;  // each draw at its middle
    Params closest;  // the draws and the adaptive level that bring the plow nearest
    Params farthest; // those that take it farthest, into the thickest air
} Condition;

// Every cell, those of all between-subject groups included. The last factor changes fastest.
size_t design_condition_count(const Design *design);
Condition design_condition(const Design *design, size_t index);
// Stages one of a condition's cases, which design_create has proved possible.
Stage design_stage(const Design *design, const Params *params);

// `subject_index` counts this protocol's subjects from 0, and drives the counterbalancing.
Plan *plan_create(const Design *design, uint32_t seed, int subject_index, Error *error);
void plan_destroy(Plan *plan);
