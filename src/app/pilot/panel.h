// The PILOT frame and the live overlay.
#pragma once

#include "app/pilot/keys.h"
#include "render/canvas.h"

enum { PANEL_FRAME_HISTORY = 120 };

typedef struct {
    Canvas *canvas;
    float width, height;
    double fov_deg;
    // For each recent frame: the time since the one before, and the part of that spent drawing.
    double interval_s[PANEL_FRAME_HISTORY], drawing_s[PANEL_FRAME_HISTORY];
    size_t frame_count;
    Buffer text;
} PilotPanel;

void pilot_panel_note_frame(PilotPanel *panel, double interval_s, double drawing_s);
void pilot_panel_draw(PilotPanel *panel, const Pilot *pilot, PilotConsole *console);
void pilot_panel_release(PilotPanel *panel);
