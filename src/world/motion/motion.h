// How the gap and the plow's image change. Times are seconds from the onset.
#pragma once

#include "protocol/params.h"

// The plow's speed minus the subject's: the rate at which the gap grows.
double motion_gap_rate_mps(const Params *params, double time_s);
double motion_gap_m(const Params *params, double time_s);
// How far the subject has driven since the trial began.
double motion_driven_m(const Params *params, double time_s);
// Brake lamps are lit while the plow slows, and for at least a second.
bool motion_is_braking(const Params *params, double time_s);
double motion_angle_rad(const Params *params, double width_m, double time_s);
double motion_looming_rad_s(const Params *params, double width_m, double time_s);
