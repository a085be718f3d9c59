// A protocol's trials, one after another for ever, under the experimenter's control.
#pragma once

#include "app/pilot/camera.h"
#include "app/pilot/log.h"
#include "app/pilot/settings.h"
#include "app/trial_view.h"
#include "session/attempt.h"

typedef struct {
    const Study *study;
    Renderer *renderer;
    PilotLog *log;
    double frame_s, origin_s;
    TrialView view; // with its station
    Findings *findings;

    Plan *plan;
    size_t index; // in the plan
    Arena arena;
    LiveSettings settings;
    Params params; // the trial's, under the live settings, with automatic values still unset
    Showing showing;
    Stage stage; // a copy of the trial's own
    Attempt attempt;
    Scene scene; // the latest that was drawn, or the first that will be

    // The trial's clock is the real one less `lag_s`, the time spent paused.
    double lag_s, blank_until_s, weathered_s;
    bool blank, paused, stepping, evolving;
    bool disturbed; // paused, changed or seen from elsewhere, and so not worth storing
    FreeCamera camera;
    bool answered;
    TrialRecord last; // the latest outcome
    Error notice;     // why the latest change was refused
} Pilot;

// The fields above `plan` must be set.
bool pilot_start(Pilot *pilot, uint32_t seed, double now_s, Error *error);
void pilot_release(Pilot *pilot);

// Draws the frame that is expected on screen at `time_s`.
bool pilot_draw(Pilot *pilot, double time_s, Error *error);
void pilot_frame_shown(Pilot *pilot, double time_s);
void pilot_act(Pilot *pilot, Action action, double time_s);
// Ends the trial or the blank when its time has come. Hand over all responses first.
bool pilot_tick(Pilot *pilot, double now_s, Error *error);

// Shows the trial `step` places on: 0 repeats this one.
bool pilot_go(Pilot *pilot, int step, double now_s, Error *error);
// Settings that cannot be shown are dropped, with the reason in `notice`.
void pilot_try_settings(Pilot *pilot, const LiveSettings *settings);
