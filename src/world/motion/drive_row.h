// A driven car at one instant. A drive is a row of these for each tick of a fixed clock.
#pragma once

#define DRIVE_ROWS_PER_S 60

typedef struct {
    double travel_m; // along the lane, since the trial began
    float speed_mps, plow_speed_mps, gap_m;
    float throttle, brake; // 0 to 1
    // These are positive to the right.
    float steer;         // -1 to 1
    float lane_offset_m; // from the lane's middle
    float heading_rad;   // from the lane's direction
} DriveRow;
