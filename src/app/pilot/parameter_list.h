// Every parameter with its value, under headings, in a list that scrolls.
#pragma once

#include "app/pilot/keys.h"

void parameter_list_draw(Canvas *canvas, CanvasBox box, float size_px, const Pilot *pilot,
                         PilotConsole *console);
