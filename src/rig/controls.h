// A task's controls, on a real keyboard or joystick. A binding's place is its role's.
#pragma once

#include "platform/input.h"
#include "protocol/protocol.h"

Input *controls_open(Window *window, const Control *controls, size_t count, bool portable,
                     Error *error);
