// The subject's car: a mid-size saloon as a point mass that steers like a bicycle. Its state is
// measured against the lane. docs/driving.md gives the equations.
#pragma once

#include <stdbool.h>

// Sideways, everything is positive to the right.
typedef struct {
    double travel_m, speed_mps;
    double offset_m, heading_rad; // from the lane's middle and its direction
    double curvature_per_m;       // of the path that the front wheels ask for
} Car;

typedef struct {
    double throttle, brake; // 0 to 1
    double steer;           // -1 to 1
    bool steers_by_key;     // all or nothing, so it asks for a moderate turn at any speed
    bool holds_speed;       // whatever the slope
} CarControls;

// What the car drives on, and how it was set up.
typedef struct {
    double friction, grade, curvature_per_m;
    bool steers;      // or else it keeps the lane's middle
    double wheel_deg; // the steering wheel's angle at a `steer` of 1
} CarSetting;

// Where the engine's power just meets the drag on the level is 58 m/s. No hill takes it past this.
#define CAR_TOP_SPEED_MPS 60.0

double car_acceleration_mps2(double speed_mps, const CarControls *controls,
                             const CarSetting *setting);
// The curvature that the car settles on, if its tyres can hold it.
double car_steady_curvature_per_m(double speed_mps, const CarControls *controls,
                                  const CarSetting *setting);
void car_step(Car *car, const CarControls *controls, const CarSetting *setting, double step_s);
