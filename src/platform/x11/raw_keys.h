// The exact way to stamp keys on X11: a thread with its own connection, asleep until XInput2
// reports a raw key event.
#pragma once

#include "platform/sdl/bound_keys.h"

KeyListener *raw_keys_start(Window *window, BoundKeys *bound); // NULL where this cannot be done
