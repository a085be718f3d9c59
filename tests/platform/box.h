// Virtual joysticks, beside an offscreen window.
#pragma once

#include <SDL.h>

#include "platform/input.h"
#include "support/check.h"

enum { PEDAL = 8, OTHER_PEDAL = 9 }; // more than a real device that is plugged in has

typedef struct {
    Window *window;
    SDL_Joystick *device; // named "Box"
    Input *input;
    char log[64];
    InputEvent last[INPUT_BINDING_LIMIT];
} Box;

Box box_open(void);
void box_close(Box *box);
SDL_Joystick *plug_in(const char *name);
void unplug(SDL_Joystick *device);
void set_axis(SDL_Joystick *device, int axis, double position);
