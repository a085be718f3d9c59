#include "world/motion/trajectory.h"

#include <math.h>

Trajectory trajectory_scripted(const Params *params, uint32_t seed) {
    return (Trajectory){.script = script_of(params, seed), .known_s = INFINITY};
}

Trajectory trajectory_known_until(const Trajectory *trajectory, double time_s) {
    Trajectory known = *trajectory;
    known.known_s = fmin(known.known_s, time_s);
    return known;
}

Trajectory trajectory_unchanging(const Trajectory *trajectory) {
    return trajectory_known_until(trajectory, trajectory->script.start_s);
}

static TrajectoryPoint kept_steady(TrajectoryPoint point, double for_s) {
    point.own_m += point.own_mps * for_s;
    point.plow_m += point.plow_mps * for_s;
    point.gap_m += point.gap_rate_mps * for_s;
    return point;
}

TrajectoryPoint trajectory_at(const Trajectory *trajectory, double time_s) {
    double known_s = fmin(time_s, trajectory->known_s);
    return kept_steady(script_at(&trajectory->script, known_s), time_s - known_s);
}

bool trajectory_is_braking(const Trajectory *trajectory, double time_s) {
    return script_is_braking(&trajectory->script, fmin(time_s, trajectory->known_s));
}

double trajectory_start_s(const Trajectory *trajectory) {
    return trajectory->script.start_s;
}

double trajectory_first_plow_mps(const Trajectory *trajectory) {
    return trajectory->script.plow_mps;
}

double trajectory_set_gap_m(const Trajectory *trajectory) {
    return trajectory->script.gap_m;
}

double trajectory_longest_travel_m(const Trajectory *trajectory) {
    return script_at(&trajectory->script, trajectory->script.end_s).own_m;
}

double trajectory_angle_rad(const TrajectoryPoint *point, double width_m) {
    return 2 * atan(width_m / (2 * point->gap_m));
}

double trajectory_looming_rad_s(const TrajectoryPoint *point, double width_m) {
    return -4 * width_m * point->gap_rate_mps /
           (4 * point->gap_m * point->gap_m + width_m * width_m);
}
