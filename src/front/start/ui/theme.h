// The start window's colours and type. Each ink has at least 4.5:1 of contrast on its backing.
#pragma once

#include "render/canvas.h"

static const Ink INK_NAVY = {21, 33, 54, 255}, INK_NAVY_LIGHT = {46, 62, 90, 255};
static const Ink INK_DESK = {234, 238, 244, 255}, INK_WHITE = {255, 255, 255, 255};
static const Ink INK_TEXT = {24, 32, 46, 255}, INK_FAINT = {88, 100, 120, 255};
static const Ink INK_ON_NAVY = {190, 202, 222, 255}, INK_AMBER = {255, 184, 28, 255};
static const Ink INK_RULE = {212, 219, 229, 255}, INK_EDGE = {150, 162, 180, 255};
static const Ink INK_BLUE = {26, 95, 196, 255}, INK_BLUE_WASH = {223, 234, 251, 255};
static const Ink INK_GOOD = {22, 108, 62, 255}, INK_GOOD_WASH = {226, 244, 233, 255};
static const Ink INK_CAUTION = {122, 74, 0, 255}, INK_CAUTION_WASH = {255, 243, 214, 255};
static const Ink INK_BAD = {170, 32, 32, 255}, INK_BAD_WASH = {253, 231, 229, 255};
static const Ink INK_HOVER = {60, 90, 140, 24}, INK_SHADE = {21, 33, 54, 150};

// In points, of which the window has UI_WIDTH by UI_HEIGHT whatever its size in pixels.
enum { UI_WIDTH = 1200, UI_HEIGHT = 720 };
enum { TYPE_SMALL = 12, TYPE_BODY = 13, TYPE_HEADING = 15, TYPE_TITLE = 19 };
enum { UI_PAD = 16, UI_GAP = 8, UI_RADIUS = 6, UI_CONTROL_HEIGHT = 32, UI_ROW_HEIGHT = 26 };
