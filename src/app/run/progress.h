// What the experimenter's terminal says of a session.
#pragma once

#include "session/schedule.h"

void progress_print_trial(const TrialRecord *record, const Tally *before);
void progress_print_summary(const Plan *plan, const Schedule *schedule);
