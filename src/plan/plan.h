// A protocol and a seed make a list of trials, the same on any machine.
#pragma once

#include "plan/design.h"
#include "task/trial.h"

typedef struct {
    const Protocol *protocol;
    uint32_t seed;
    Control controls[TASK_ROLE_LIMIT]; // for each of the task's roles, after counterbalancing
    size_t count, practice_count;
    int track_count; // adaptive trials are planned at Adaptive.start, for their track to replace
    Trial *trials;   // practice first
} Plan;

// `subject_index` counts this protocol's subjects from 0, and drives the counterbalancing.
Plan *plan_create(const Design *design, uint32_t seed, int subject_index, Error *error);
void plan_destroy(Plan *plan);
