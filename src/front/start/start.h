// The start window: a day in the lab without a terminal.
#pragma once

#include "app/station.h"

typedef struct {
    const char *folder;   // or a protocol in it; NULL for the working folder
    bool last_folder;     // in place of the working folder
    bool narrate;         // tell the terminal what is in the window
    const char *database; // NULL for the usual one in the folder
    const char *rig_path; // NULL for the usual one
    // The window, back end and switches of what it starts. A display of -1 is the one used last.
    StationDef station;
} StartDef;

// Returns when the window is closed. It changes the working folder. `terminal` also hears all that
// a session says, for an experimenter who sits at a second screen.
bool start_window_run(const StartDef *def, Findings *terminal, Error *error);
