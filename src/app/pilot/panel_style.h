// The look that the pilot's panels share.
#pragma once

#include "render/canvas.h"

static const Ink PANEL_BACKING = {12, 16, 24, 215}, PANEL_SELECTION = {62, 90, 150, 255};
static const Ink PANEL_BRIGHT = {255, 255, 255, 255}, PANEL_LABEL = {175, 187, 205, 255};
static const Ink PANEL_CHANGED = {255, 215, 90, 255}, PANEL_HEADING = {125, 190, 255, 255};
static const Ink PANEL_FAINT = {70, 80, 100, 255}, PANEL_HOVER = {255, 255, 255, 30};

// In units of the text's size.
static const float PANEL_PADDING = 0.7F, PANEL_RADIUS = 0.45F;
