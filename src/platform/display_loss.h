// When the X server goes, or another program destroys our window, nothing can be drawn or even
// closed any more, and Xlib ends the process with a message of its own.
#pragma once

#include <signal.h>

enum { DISPLAY_LOSS_SIGNAL = SIGUSR1 };

// From now on that raises DISPLAY_LOSS_SIGNAL first. Call it once the window is open.
void display_loss_watch(void);
