// What a session leaves behind.
#pragma once

#include "plan/plan.h"
#include "session/apparatus.h"
#include "task/record.h"

typedef enum { SOURCE_SUBJECT, SOURCE_PILOT, SOURCE_SIMULATED } DataSource;

// A subject's own number, such as their equiluminance, which one session finds and later ones use.
typedef struct {
    const char *name;
    double number;
} SavedValue;

const char *data_source_name(DataSource source); // as it is stored and exported
