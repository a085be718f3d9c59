// What the pilot's keys and mouse do.
#pragma once

#include "app/pilot/hotspots.h"
#include "app/pilot/pilot.h"
#include "app/text_entry.h"

// The state of the controls, which the panel shows.
typedef struct {
    Window *window;
    size_t selected; // a parameter
    bool typing, help, hidden, quit;
    bool paused_before_help;
    TextEntry entry;
    int top_row;        // of the list of parameters
    size_t scrolled_to; // the parameter that was last brought into view
    CanvasPoint pointer;
    bool pressed_on_panel; // so that dragging from there does not move the camera
    PilotHotspots hotspots;
} PilotConsole;

typedef struct {
    const char *keys, *action;
} KeyHelp;

extern const KeyHelp PILOT_KEY_HELP[]; // ended by {0}

void pilot_console_release(PilotConsole *console);
// Fails only if the next trial cannot be shown.
bool pilot_keys_handle(PilotConsole *console, Pilot *pilot, const WindowEvent *event, double now_s,
                       Error *error);
