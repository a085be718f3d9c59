// Turns timestamped controls into the rows of a driven trajectory. Steps lie on a fixed clock and
// are split where a control changes, so when and how often it is asked changes nothing.
#pragma once

#include "world/motion/car.h"
#include "world/motion/trajectory.h"
#include "world/road/road.h"

typedef enum { DRIVE_GOING, DRIVE_COLLIDED, DRIVE_PASSED, DRIVE_LEFT_ROAD } DriveFate;

typedef struct {
    MotionScript script; // the plow's motion, and the subject's until a pedal is touched
    const Road *road;
    double start_m, plow_width_m;
    CarSetting setting; // its grade and curvature are taken from the road
} DriveDef;

typedef struct {
    double time_s;
    CarControls controls;
} ControlChange;

// As of the last of `row_count` rows. Once the drive has met its fate no more are added.
typedef struct {
    size_t row_count, changes_used;
    Car car;
    CarControls controls;
    DriveFate fate;
    double impact_mps; // the closing speed at a collision
} DriveState;

// Starts as {0}. Rows are settled once no more controls can come for their time. Past those it
// keeps a forecast for the screen, which goes by the controls so far.
typedef struct {
    DriveDef def;
    long first_tick;
    DriveRow *rows; // with room for the whole trial
    size_t row_capacity;
    DriveState settled, forecast;
    ControlChange *changes; // those that are not yet settled, in order
    size_t change_count, change_capacity;
} Drive;

// Begins it, or lets one that is under way go on under a new definition.
void drive_define(Drive *drive, const DriveDef *def);
void drive_release(Drive *drive);
// A change that is dated before the one before it, or before the settled rows, counts from there.
void drive_control(Drive *drive, double time_s, CarControls controls);
void drive_settle(Drive *drive, double until_s);
void drive_forecast(Drive *drive, double until_s);
Trajectory drive_trajectory(const Drive *drive); // with the forecast
// The definition's setting, on the road at that place.
CarSetting drive_setting_at(const DriveDef *def, double travel_m);
