// How much of the vehicle's lamps' light the display can pass on.
#pragma once

#include "protocol/protocol.h"
#include "world/stage.h"

#define LAMPS_MISMATCH_RATIO 1.1 // of two lamps' light on the screen, above which users are warned

// The light that the lamps' faces add to the picture, as the square degrees of the display's white
// that would give as much. It is the mean over their flashing, at the onset's gap, straight ahead.
// Lamps that light only for braking are left out.
typedef struct {
    double shown_deg2;
    double asked_deg2; // on a display with no limit
    bool clipped;
} ScreenLight;

ScreenLight lamps_screen_light(const Stage *stage);
// The largest lamp_gain, up to 1, at which the lamps' light stays linear all through the trial.
double lamps_fitting_gain(const Stage *stage);
bool factor_sets_lamps(const Factor *factor);
