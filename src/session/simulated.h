// A simulated subject at a session. The task says what it does, and this hands that over in time.
#pragma once

#include "session/session.h"
#include "task/task.h"

typedef struct {
    Observer observer;
    Random noise;
    // In the present trial:
    Actor actor;
    Action next;
    bool decided;   // on `next`
    double onset_s; // on the clock, once a frame has told
} SimulatedSubject;

// One who is drawn from a population, and whose noise runs on from trial to trial.
SimulatedSubject simulated_draw(const Observer *typical, uint32_t seed);
// Makes it the typical observer, with noise that follows from the coming trial and attempt alone,
// so that a session comes out the same however often it is resumed.
void simulated_prepare(SimulatedSubject *subject, const Session *session);

// Before a screen, real or not:
void simulated_see_frame(SimulatedSubject *subject, const Event *frame, double frame_s);
// The next thing that it does up to `time_s`, if there is one. Hand it over before asking again.
bool simulated_act(SimulatedSubject *subject, const Session *session, double time_s, Event *action);

// With no screen: plays on from `*now_s` until the session has something to save.
bool simulated_play(SimulatedSubject *subject, Session *session, double *now_s, Error *error);
