// How many subjects a design needs.
#pragma once

#include "app/databases.h"
#include "plan/study.h"

enum { POWER_SUBJECT_LIMIT = 100000 };

typedef struct {
    StudyDef study;
    // In the unit of the report's headline, and a ratio where that is one; or in milliseconds of
    // response time.
    double effect;
    bool effect_is_ms;
    size_t count; // 0 for a range that suits the design
    const int *subjects;
    DatasetDef databases; // with no paths, the variance is the simulated observer's
} PowerDef;

// Gives a CSV table of the power at each number of subjects, and says what that rests on.
bool power_estimate(const PowerDef *def, Findings *findings, Error *error);
