// The exact way to stamp keys on X11: a thread with its own connection, asleep until XInput2
// reports a raw key event.
#pragma once

#include "platform/sdl/input_queue.h"

typedef struct RawKeys RawKeys;

// `places` has a key for each binding, or SDL_SCANCODE_UNKNOWN. NULL where this cannot be done.
RawKeys *raw_keys_start(Window *window, const SDL_Scancode *places, InputQueue *queue);
void raw_keys_stop(RawKeys *keys);
