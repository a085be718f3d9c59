// Listens to a session's events, and sends the markers of each trial.
#pragma once

#include <stdatomic.h>

#include "app/station.h"
#include "session/session.h"

typedef struct {
    Station *station;
    const Plan *plan;
    Findings *findings;
    double clock_behind_s; // a simulated session's clock starts from 0
    bool in_trial, onset_due, responded, above_when_heard, lost, told_unheard;
    double press_s;
    Buffer details;
    // Shared with the thread that stamps responses:
    _Atomic double onset_s;      // INFINITY until it is shown
    _Atomic double open_until_s; // a press up to then is a response
    _Atomic double sent_s;       // when ports were last told of one in this trial, or 0
    bool above_when_stamped;     // that thread's own
} TrialMarkers;

// All of these do nothing at a station without markers. `trial` must stay put until the stop.
void trial_markers_start(TrialMarkers *trial, Station *station, const Plan *plan,
                         Findings *findings);
void trial_markers_stop(TrialMarkers *trial);
void trial_markers_expect_frame(TrialMarkers *trial, double scene_s); // before each is shown
void trial_markers_hear(TrialMarkers *trial, const Session *session, const Event *handled);
// Whether a destination is lost just now. It tells the experimenter, and marks the apparatus.
bool trial_markers_are_lost(TrialMarkers *trial);
