// How a protocol asks for thresholds: one track for each condition sets one numeric parameter.
#pragma once

#include "protocol/params.h"

enum { ADAPTIVE_LIST_LIMIT = 16, ADAPTIVE_LEVEL_LIMIT = 201, ADAPTIVE_TRACK_LIMIT = 256 };

typedef enum { ADAPTIVE_STAIRCASE, ADAPTIVE_QUEST_PLUS } AdaptiveMethod;

// A level is in the parameter's own unit. For a speed change it is the size of the change, and
// the sign that the trial already has gives the direction.
typedef struct Adaptive {
    const ParamInfo *param;
    const ParamAlias *alias; // the name that the protocol gave it by, or NULL for its own
    AdaptiveMethod method;
    double low, high; // no level leaves this range
    bool log_scale;   // levels are evenly spaced in decibels, 20 log10(level); else in the unit
    bool lower_is_easier;
    bool
        seeks_equality; // it sets what two scenes are compared on, and "right" is choosing the test
    bool timeout_is_guess; // scored by a seeded coin toss; else as wrong
    int trials;            // of each track
    bool by_direction;     // the two signs of a speed change get tracks of their own
    double start;          // a staircase's first level; also that of practice and catch trials

    // Staircase: `down` right answers in a row make it harder, and `up` wrong ones easier.
    int down, up;
    // Decibels on a log scale, else the unit. Each reversal moves on to the next; the last stays.
    size_t step_count;
    double steps[ADAPTIVE_LIST_LIMIT];

    // QUEST+: stimuli and thresholds share `levels` values from low to high, with a flat prior.
    int levels;
    size_t slope_count;
    double slopes[ADAPTIVE_LIST_LIMIT]; // of the Weibull function
    double guess, lapse;
} Adaptive;

bool param_is_speed_change(const ParamInfo *param); // speed_delta_mph or accel_mps2
bool adaptive_sets_speed_change(const Adaptive *adaptive);
bool adaptive_can_set(const ParamInfo *param);
void adaptive_set_level(const Adaptive *adaptive, Params *params, double level);
double adaptive_level_of(const Adaptive *adaptive, const Params *params);
