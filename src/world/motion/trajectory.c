#include "world/motion/trajectory.h"

#include "base/maths.h"
#include "world/motion/car.h"

Trajectory trajectory_scripted(const Params *params, uint32_t seed) {
    return (Trajectory){.script = script_of(params, seed), .known_s = INFINITY};
}

Trajectory trajectory_driven(const MotionScript *script, long first_tick, const DriveRow *rows,
                             size_t row_count) {
    return (Trajectory){*script, first_tick, rows, row_count, .known_s = INFINITY};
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

// Straight lines between rows stray from the true path by under 0.4 mm, at the hardest braking.
static void put_driven_car(const Trajectory *trajectory, double time_s, TrajectoryPoint *point) {
    double place = time_s * DRIVE_ROWS_PER_S - (double)trajectory->first_tick;
    double within = clamp(place, 0, (double)trajectory->row_count - 1),
           share = within - floor(within);
    const DriveRow *from = &trajectory->rows[(size_t)within], *to = share > 0 ? from + 1 : from;
    double own_mps = lerp(from->speed_mps, to->speed_mps, share);
    double own_m =
        lerp(from->travel_m, to->travel_m, share) + own_mps * (place - within) / DRIVE_ROWS_PER_S;
    if (trajectory->script.has_plow) {
        point->gap_m += point->own_m - own_m;
        point->gap_rate_mps = point->plow_mps - own_mps;
    }
    point->own_m = own_m;
    point->own_mps = own_mps;
    point->offset_m = lerp(from->lane_offset_m, to->lane_offset_m, share);
    point->heading_rad = lerp(from->heading_rad, to->heading_rad, share);
}

TrajectoryPoint trajectory_at(const Trajectory *trajectory, double time_s) {
    double known_s = fmin(time_s, trajectory->known_s);
    TrajectoryPoint point = script_at(&trajectory->script, known_s);
    if (trajectory->row_count) put_driven_car(trajectory, known_s, &point);
    return kept_steady(point, time_s - known_s);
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
    const MotionScript *script = &trajectory->script;
    TrajectoryPoint last = script_at(script, script->end_s);
    if (!trajectory->row_count) return last.own_m;
    return script->has_plow ? last.own_m + last.gap_m
                            : CAR_TOP_SPEED_MPS * (script->end_s - script->start_s);
}

double trajectory_time_to_collision_s(double gap_m, double closing_mps) {
    const double LEAST_CLOSING_MPS = 1e-3; // any slower is the rounding of two equal speeds
    return closing_mps > LEAST_CLOSING_MPS ? fmax(gap_m - COLLISION_GAP_M, 0) / closing_mps
                                           : INFINITY;
}

double trajectory_angle_rad(const TrajectoryPoint *point, double width_m) {
    return 2 * atan(width_m / (2 * point->gap_m));
}

double trajectory_looming_rad_s(const TrajectoryPoint *point, double width_m) {
    return -4 * width_m * point->gap_rate_mps /
           (4 * point->gap_m * point->gap_m + width_m * width_m);
}
