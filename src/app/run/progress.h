// What the experimenter is told of a session.
#pragma once

#include "base/findings.h"
#include "session/schedule.h"

void progress_tell_trial(Findings *findings, const TrialRecord *record, const Tally *before);
void progress_tell_summary(Findings *findings, const Plan *plan, const Schedule *schedule);
