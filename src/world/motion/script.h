// The motion that a trial's parameters ask for, in closed form. Nothing else turns them into
// motion. Times are seconds from the onset.
#pragma once

#include <stdint.h>

#include "protocol/params.h"
#include "protocol/waves.h"
#include "world/motion/point.h"

// It adds size_mps * sin(rad_s * t + phase_rad) to the plow's speed.
typedef struct {
    double size_mps, rad_s, phase_rad;
} ScriptWave;

typedef struct {
    double start_s, end_s;     // of the trial, at its longest
    double own_mps, plow_mps;  // before the onset
    double gap_m;              // at the onset
    double change_mps, ramp_s; // the plow's speed changes evenly by this much, over this long
    double braking_s;          // how long its brake lamps are lit
    bool has_plow;
    size_t wave_count;
    ScriptWave waves[WAVE_LIMIT];
} MotionScript;

// The trial's seed draws the waves' phases.
MotionScript script_of(const Params *params, uint32_t seed);
TrajectoryPoint script_at(const MotionScript *script, double time_s);
bool script_is_braking(const MotionScript *script, double time_s);
// When, after the onset, the gap first falls to `gap_m`. It may be past the end of the trial, and
// is INFINITY if it is not within an hour.
double script_time_at_gap_s(const MotionScript *script, double gap_m);

// What a trial can reach between its start and its timeout, whatever its seed. A subject who
// drives can come as near as a collision, and travel as far as the plow does. How far they fall
// back is up to them, so `farthest_m` is for one who keeps their speed.
typedef struct {
    double nearest_m, farthest_m; // gaps
    double travel_m;              // by the subject
    double fastest_mph;           // of either vehicle
    double slowest_plow_mph;      // below 0 if it would reverse
} MotionBounds;

MotionBounds script_bounds(const Params *params);
