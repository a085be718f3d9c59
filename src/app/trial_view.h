// Draws a trial's frames, in the same way for a session, the pilot, a replay and `render`.
#pragma once

#include "app/station.h"
#include "task/showing.h"

// Starts as {.station = ...}. Of the station it needs the renderer, the canvas, the painter,
// frame_s, the photodiode, and the picture's size and angle.
typedef struct {
    const Station *station;
    // The frame that it has aimed at. Of a blank or a question, the scene has only its stage.
    double time_s;
    Shot shot;
    Scene scene;
    // What the renderer is prepared for.
    const Stage *prepared;
    unsigned stagings;
    bool blank_on_screen;
} TrialView;

// Completes a station that has only its renderer and its picture's size, to look at one trial.
bool trial_view_furnish(Station *station, const Showing *showing, Error *error);
void trial_view_unfurnish(Station *station); // also after that failed

// Refuses a display on which some trial cannot be shown as the protocol asks.
bool trial_view_check(const Station *station, const Design *design, Error *error);

// Does the slow work for one of the showing's stages, unless that is done already.
bool trial_view_prepare(TrialView *view, const Showing *showing, const Stage *stage, Error *error);
void trial_view_aim(TrialView *view, Shot shot, double time_s); // from the onset
// Draws what it has aimed at, and leaves the canvas to be flushed.
bool trial_view_draw(TrialView *view, const Showing *showing, Error *error);
double trial_view_gap_m(const TrialView *view); // NAN unless the frame has the vehicle
