// From the raw positions of a joystick's axis to one control's level and presses. Until a device
// first reports, its axes read 0 or something stale, so nothing is made of them.
#pragma once

#include "platform/input.h"

typedef struct {
    double threshold, rest, full;
    bool rest_known;
    bool rest_doubtful; // it is a guess from one jump, which a jump straight back overturns
    double opening;     // what it read when the device was opened
    bool held;
    double position, level;
} AxisControl;

// `centred` is for an axis whose two ends are both bound, as a wheel's are.
AxisControl axis_control_for(const InputBinding *binding, bool centred);
void axis_control_open(AxisControl *axis, double position); // also after being plugged back in
void axis_control_move(AxisControl *axis, double position); // sets `held` and `level`
