// The one owner of motion: where both vehicles are at each time from the onset.
#pragma once

#include "world/motion/drive_row.h"
#include "world/motion/script.h"

// A plain value. The plow always follows the script. So does the subject, unless there are rows:
// of a drive that is under way (world/motion/drive.h), or of one that was recorded.
typedef struct {
    MotionScript script;
    long first_tick;
    const DriveRow *rows;
    size_t row_count;
    double known_s; // after this time both vehicles are taken to keep their speeds
} Trajectory;

Trajectory trajectory_scripted(const Params *params, uint32_t seed);
// The rows must outlive it. Before the first and after the last, the subject keeps their speed.
Trajectory trajectory_driven(const MotionScript *script, long first_tick, const DriveRow *rows,
                             size_t row_count);
// The same up to `time_s`, and steady from there. What has to look ahead looks along this, so that
// no frame can depend on what has yet to happen.
Trajectory trajectory_known_until(const Trajectory *trajectory, double time_s);
// With both vehicles at their first speeds throughout, which gives no answer away.
Trajectory trajectory_unchanging(const Trajectory *trajectory);

TrajectoryPoint trajectory_at(const Trajectory *trajectory, double time_s);
bool trajectory_is_braking(const Trajectory *trajectory, double time_s); // the plow's brake lamps

// What is settled before the trial, for work that has to be planned ahead:
double trajectory_start_s(const Trajectory *trajectory);
double trajectory_first_plow_mps(const Trajectory *trajectory);
double trajectory_set_gap_m(const Trajectory *trajectory);
double trajectory_longest_travel_m(const Trajectory *trajectory); // by the subject

// Bumper to bumper, at a steady closing speed. INFINITY if they are not closing.
double trajectory_time_to_collision_s(double gap_m, double closing_mps);
// The angle that a vehicle of this width fills, and the rate at which that grows.
double trajectory_angle_rad(const TrajectoryPoint *point, double width_m);
double trajectory_looming_rad_s(const TrajectoryPoint *point, double width_m);
