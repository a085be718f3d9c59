// The bindings that are buttons and axes, on however many devices.
#pragma once

#include "platform/sdl/input_queue.h"

typedef struct Joysticks Joysticks;

// Bindings that name no device share the first that has them all.
Joysticks *joysticks_open(const InputDef *def, InputQueue *queue, Error *error);
void joysticks_close(Joysticks *joysticks);
void joysticks_handle(Joysticks *joysticks, const SDL_Event *event, double time_s);
const char *joysticks_device_name(const Joysticks *joysticks, int binding);
const char *joysticks_passed_over(const Joysticks *joysticks); // or NULL
