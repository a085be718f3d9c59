// A number that is drawn anew for each trial.
#pragma once

#include "base/json.h"
#include "base/random.h"

typedef struct {
    enum { DRAW_FIXED, DRAW_UNIFORM, DRAW_EXPONENTIAL } kind;
    double low, high;
    double middle; // an exponential's mean before its tail is cut
} Draw;

// Reads a plain number, {"uniform": [low, high]} or {"exponential": [low, mean, high]}.
bool draw_read(const Json *value, double low, double high, Draw *draw, Error *error);
// To four or five digits of its range, and the same to the last bit on any machine.
double draw_sample(const Draw *draw, Random *random);
