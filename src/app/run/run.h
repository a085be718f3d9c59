// One sitting of a session, from the first check to the summary.
#pragma once

#include "app/station.h"
#include "plan/study.h"

typedef struct {
    StudyDef study;
    const char *database, *subject;
    const char *rig_path; // NULL for the usual one
    int session;          // 0 means 1
    bool seed_given;
    uint32_t seed;
    int nth_subject;  // the place in the counterbalancing, from 1; 0 has it chosen
    bool confirmed;   // the ID and the session are right, so nothing is asked
    bool new_subject; // though the ID resembles a known one
    bool scripted;    // a simulated subject answers, offscreen
    // Its window, back end and switches. The rig, the plan and the flakes are filled in here.
    StationDef station;
} RunDef;

// Starts the session or resumes it. A session that was stopped early fails with ERROR_STOPPED.
bool run_session(const RunDef *def, Findings *findings, Error *error);
