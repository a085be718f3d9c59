#include "world/motion/motion.h"

#include "base/maths.h"

static const double SHORTEST_BRAKING_S = 1;

double motion_gap_rate_mps(const Params *params, double time_s) {
    if (time_s < 0) return 0;
    double share = time_s < params->ramp_s ? time_s / params->ramp_s : 1;
    return params->speed_delta_mph * MPS_PER_MPH * share;
}

double motion_gap_m(const Params *params, double time_s) {
    // The mean rate over the ramp is half the rate at its end.
    double at_full_rate_s = time_s - fmin(time_s, params->ramp_s) / 2;
    return params->gap_m + motion_gap_rate_mps(params, time_s) * at_full_rate_s;
}

double motion_driven_m(const Params *params, double time_s) {
    return params->plow_speed_mph * MPS_PER_MPH * (params->foreperiod_s + time_s);
}

bool motion_is_braking(const Params *params, double time_s) {
    return params->speed_delta_mph < 0 && time_s >= 0 &&
           time_s < fmax(params->ramp_s, SHORTEST_BRAKING_S);
}

double motion_angle_rad(const Params *params, double width_m, double time_s) {
    return 2 * atan(width_m / (2 * motion_gap_m(params, time_s)));
}

double motion_looming_rad_s(const Params *params, double width_m, double time_s) {
    double gap_m = motion_gap_m(params, time_s);
    return -4 * width_m * motion_gap_rate_mps(params, time_s) /
           (4 * gap_m * gap_m + width_m * width_m);
}
