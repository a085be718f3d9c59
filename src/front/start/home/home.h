// The window's one page, panel by panel. Each returns what the user asked for, or NULL.
#pragma once

#include "front/start/desk.h"

// The controls that others hand the focus to.
#define CONTROL_STUDIES "Studies"
#define CONTROL_SUBJECT "Subject's ID"

Action home_describe(Desk *desk);

Action study_list_describe(Desk *desk, CanvasBox box);
Action study_panel_describe(Desk *desk, CanvasBox box);
Action run_panel_describe(Desk *desk, CanvasBox box);
Action sessions_panel_describe(Desk *desk, CanvasBox box);

// Cuts a card's heading off its room. Returns what is left of the heading's line.
CanvasBox home_heading(Ui *ui, CanvasBox *room, const char *words);
