// Drives a session at a station: draws what its state asks for, and feeds it what happens.
#pragma once

#include "app/station.h"
#include "session/session.h"
#include "store/store.h"

// Returns when the session is over, whether finished, stopped or declined. At a station with no
// input, a scripted subject answers.
bool sitting_run(Station *station, Session *session, const Plan *plan, StoredSession *stored,
                 Findings *findings, Error *error);
