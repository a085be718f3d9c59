// Simulated subjects, run through the same session as people are, with no display.
#pragma once

#include "base/findings.h"
#include "plan/study.h"
#include "task/observer.h"

enum { SIMULATED_SUBJECT_LIMIT = 100000 };

typedef struct {
    const Study *study;
    const char *database; // made if need be
    Observer typical;
    uint32_t seed;
    int subjects;
    bool is_scratch; // nobody else uses the database, so one commit will do
} SimulationDef;

typedef struct {
    int first_id; // as in sim-0001
    size_t trial_count;
} Simulated;

// Each subject is stored whole, or not at all.
bool simulate_subjects(const SimulationDef *def, Simulated *done, Findings *findings, Error *error);
