// The plan's two responses, on a real keyboard or joystick.
#pragma once

#include "plan/plan.h"
#include "platform/input.h"

Input *controls_open(Window *window, Control approach, Control withdraw, bool portable,
                     Error *error);
Direction controls_direction(const InputEvent *response);
const char *controls_label(const Input *input, Direction direction);
