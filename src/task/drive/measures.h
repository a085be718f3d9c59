// The results that a drive's telemetry gives.
#pragma once

#include "task/record.h"
#include "world/stage.h"

// From the record's own telemetry, after the onset.
void drive_measure(TrialRecord *record, const Stage *stage);
