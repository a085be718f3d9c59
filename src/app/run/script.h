// The scripted subject: the simulated observer, with a finger on Space. Its answers follow from
// the trial and the attempt alone, so a session comes out the same however often it is resumed.
#pragma once

#include "session/observer.h"
#include "session/session.h"

typedef struct {
    ObserverResponse intent;
    double press_s; // when the key goes down, once the frames have told
} Script;

void script_begin_trial(Script *script, const Session *session);
void script_see_frame(Script *script, const Event *frame, double frame_s);
// False when it does nothing up to `time_s`.
bool script_act(const Script *script, const Session *session, double time_s, Event *action);
