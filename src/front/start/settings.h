// What the start window keeps from one day to the next, in the user's settings. Since they are only
// a convenience, a file that cannot be read or written is passed over.
#pragma once

#include "app/station.h"

typedef struct {
    Arena arena;
    const char *folder, *study; // as used last, or NULL
    // As set in the window. What the command line gives holds only for that day.
    int display;
    bool photodiode;
    MarkerDestinations markers;
} StartSettings;

void start_settings_load(StartSettings *settings);
void start_settings_save(const StartSettings *settings);
// Fills in what the station leaves open.
void start_settings_apply(const StartSettings *settings, StationDef *station);
