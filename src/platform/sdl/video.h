// Starts SDL's video on the right desktop and display, or on none for an offscreen window.
#pragma once

#include "platform/window.h"

bool video_start(const WindowDef *def, Error *error);
void video_stop(void);
