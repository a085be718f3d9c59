// What the pilot's keys do.
#pragma once

#include "app/pilot/pilot.h"
#include "app/text_entry.h"

// The state of the controls, which the panel shows.
typedef struct {
    Window *window;
    size_t selected; // a parameter
    bool typing, help, hidden, quit;
    TextEntry entry;
} PilotConsole;

typedef struct {
    const char *keys, *action;
} KeyHelp;

extern const KeyHelp PILOT_KEY_HELP[]; // ended by {0}

// Fails only if the next trial cannot be shown.
bool pilot_keys_handle(PilotConsole *console, Pilot *pilot, const WindowEvent *event, double now_s,
                       Error *error);
