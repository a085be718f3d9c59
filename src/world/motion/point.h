// Where both vehicles are at one instant. Distances are along the lane.
#pragma once

// The gap is measured from the eye, and the subject's car reaches this far ahead of it. At this gap
// the two vehicles touch.
#define COLLISION_GAP_M 2.0

typedef struct {
    double own_m, plow_m; // how far each has driven since the trial began
    double own_mps, plow_mps;
    double gap_m;                 // from the eye to the plow's rear face
    double gap_rate_mps;          // the plow's speed less the subject's
    double offset_m, heading_rad; // the subject's, to the right of the lane's middle and direction
} TrajectoryPoint;
