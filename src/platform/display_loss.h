// When the X server goes, or another program destroys our window, nothing can be drawn or even
// closed any more, and Xlib ends the process with a message of its own.
#pragma once

// From now on it ends with `message`, which must last, and ERROR_STOPPED. Call it once the window
// is open.
void display_loss_watch(const char *message);
