// Drives a session from a protocol's text, with a clock that the test moves.
#pragma once

#include "plan/study.h"
#include "session/session.h"
#include "support/check.h"
#include "support/scratch.h"

#define FRAME_S (1.0 / 50)
#define READING_S 0.5 // what passes before each key on a page

typedef struct {
    Scratch scratch;
    Study study;
    Plan *plan;
    SessionSetup setup;
    Session *session;
    double now_s;
    TrialRecord saved[256];
    size_t saved_count;
} Driver;

// `keys` are a protocol's top-level members, after a "trial" of 50 m, a wait of 1 s and a timeout
// of 2 s on the straight road.
Driver *driver_create(const char *keys);
Driver *driver_create_started(const char *keys);
// Started, on the straight road. The texts are JSON with ' for ".
Driver *driver_create_task(const char *task, const char *trial, const char *keys);
void driver_destroy(Driver *driver);
// Starts a new session with every saved record restored, as after a crash.
void driver_start(Driver *driver);

void driver_send(Driver *driver, Event event); // at now_s, unless it has a time
void driver_press(Driver *driver, const char *key);
void driver_respond(Driver *driver, Direction response, double after_s);
void driver_wait_out(Driver *driver); // ticks at the deadline
// Goes past every message and pause, and shows the next trial's first frame.
void driver_enter_trial(Driver *driver);
double driver_show_frame(Driver *driver, double after_s); // returns its time from the onset
void driver_show_until_onset(Driver *driver);
const TrialRecord *driver_save(Driver *driver);
// Plays the next trial so that it has this outcome, and saves it.
const TrialRecord *driver_play(Driver *driver, Outcome outcome);
