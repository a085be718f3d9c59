// The compositor's word on when each frame reached the screen (wp_presentation). A swap on Wayland
// only hands a frame over, and returns a period or two before that.
#pragma once

#include "platform/desktop.h"

FlipClock *presentation_clock_create(Window *window); // NULL where the compositor gives none
