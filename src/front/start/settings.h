// What the start window keeps from one day to the next, in the user's settings. Since they are only
// a convenience, a file that cannot be read or written is passed over.
#pragma once

#include "app/station.h"

typedef struct {
    Arena arena;
    const char *folder, *study; // as used last, or NULL
} StartSettings;

// Also fills in the display, if `station` leaves it open.
void start_settings_load(StartSettings *settings, StationDef *station);
void start_settings_save(const char *folder, const char *study, const StationDef *station);
