// What the drive task keeps through one trial.
#pragma once

#include "task/drive/probes.h"
#include "task/showing.h"
#include "world/motion/drive.h"

enum { ROLE_THROTTLE, ROLE_BRAKE, ROLE_LEFT, ROLE_RIGHT, ROLE_PROBE };

// A pedal under this share of its travel counts as let go: a resting foot moves it a little.
#define PEDAL_TOUCHED 0.03
// Controls reach the task a frame or so after they were stamped, so rows settle this long after
// their time. The screen shows the forecast meanwhile.
#define SETTLING_S 0.25

// The simulated driver's mind.
typedef struct {
    long glances;              // how many times it has looked and decided
    double wanted[ROLE_PROBE]; // the levels that it decided on
    size_t next_role;          // the first of those that it has yet to set
    double evidence;           // that the plow is closing, of which 1 calls for the brake
    bool alarmed;
    double wander; // of its steering, in units of its SD
    size_t probes_seen;
    double press_s; // for the latest of those; NAN once pressed
} Driver;

typedef struct {
    Drive drive;
    Probes probes;
    double levels[ROLE_PROBE];
    CarControls controls;
    bool throttle_down_at_onset, brake_down_at_onset;
    double unshown_s; // the earliest control that no frame has shown yet; NAN for none
    double delays_s, delay_count;
    const TrialRecord *recalled; // in a replay
    Driver driver;
} Driving;
