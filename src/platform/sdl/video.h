// Starts SDL's video on the right desktop and display, or on none for an offscreen window.
#pragma once

#include "platform/desktop.h"

bool video_start(const WindowDef *def, Error *error);
void video_stop(void);
const Desktop *video_desktop(void); // that of the video that is started
// Makes the next start keep to X11. False if that would change nothing.
bool video_give_up_wayland(void);
// From now on offscreen windows need no desktop, and have no OpenGL. False if that was so already.
bool video_give_up_desktop(void);
