// The joysticks that are plugged in: gamepads, button boxes, wheels and pedals.
#pragma once

#include <SDL.h>

#include "platform/input.h"

bool devices_start(Error *error);
void devices_stop(void);
DeviceId devices_id(int index);
int devices_find(const DeviceId *id);       // its index, or -1
double devices_axis_position(Sint16 value); // from -1 to 1
