// A gamepad, a button box or pedals: the first joystick that has all that the bindings name.
#pragma once

#include "platform/sdl/input_queue.h"

typedef struct Joystick Joystick;

Joystick *joystick_open(const InputBinding *bindings, InputQueue *queue, Error *error);
void joystick_close(Joystick *joystick);
void joystick_handle(Joystick *joystick, const SDL_Event *event, double time_s);
