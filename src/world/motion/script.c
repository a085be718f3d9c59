#include "world/motion/script.h"

#include <assert.h>

#include "base/maths.h"

// Long enough to be seen, when the speed changes at once.
static const double SHORTEST_BRAKING_S = 1;

MotionScript script_of(const Params *params) {
    assert(params->ramp_s >= 0);
    return (MotionScript){
        .start_s = -params->foreperiod_s,
        .end_s = params->timeout_s,
        .own_mps = params->plow_speed_mph * MPS_PER_MPH,
        .plow_mps = params->plow_speed_mph * MPS_PER_MPH,
        .gap_m = params->gap_m,
        .change_mps = params->speed_delta_mph * MPS_PER_MPH,
        .ramp_s = params->ramp_s,
    };
}

TrajectoryPoint script_at(const MotionScript *script, double time_s) {
    double share = time_s < 0 ? 0 : time_s < script->ramp_s ? time_s / script->ramp_s : 1;
    double change_mps = script->change_mps * share;
    // The mean change over the ramp is half the change at its end.
    double gained_m = change_mps * (time_s - fmin(time_s, script->ramp_s) / 2);
    return (TrajectoryPoint){
        .own_m = script->own_mps * (time_s - script->start_s),
        .plow_m = script->plow_mps * (time_s - script->start_s) + gained_m,
        .own_mps = script->own_mps,
        .plow_mps = script->plow_mps + change_mps,
        .gap_m = script->gap_m + gained_m,
        .gap_rate_mps = change_mps,
    };
}

bool script_is_braking(const MotionScript *script, double time_s) {
    return script->change_mps < 0 && time_s >= 0 &&
           time_s < fmax(script->ramp_s, SHORTEST_BRAKING_S);
}

double script_time_at_gap_s(const MotionScript *script, double gap_m) {
    if (script->change_mps >= 0) return INFINITY;
    double at_full_rate_s = (script->gap_m - gap_m) / -script->change_mps;
    return at_full_rate_s < script->ramp_s / 2 ? sqrt(2 * at_full_rate_s * script->ramp_s)
                                               : at_full_rate_s + script->ramp_s / 2;
}

// The gap only ever shrinks or only ever grows, so the trial's two ends are its extremes.
MotionBounds script_bounds(const Params *params) {
    MotionScript script = script_of(params);
    TrajectoryPoint last = script_at(&script, script.end_s);
    return (MotionBounds){
        .nearest_m = fmin(script.gap_m, last.gap_m),
        .farthest_m = fmax(script.gap_m, last.gap_m),
        .travel_m = last.own_m,
        .fastest_mph = params->plow_speed_mph + fmax(params->speed_delta_mph, 0),
        .slowest_plow_mph = params->plow_speed_mph + fmin(params->speed_delta_mph, 0),
    };
}
