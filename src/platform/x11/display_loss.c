#include "platform/display_loss.h"

#include <X11/Xlib.h>

static int handle_broken_connection(Display *display) {
    (void)display;
    return raise(DISPLAY_LOSS_SIGNAL);
}

static int handle_error(Display *display, XErrorEvent *error) {
    if (error->error_code == BadWindow || error->error_code == BadDrawable)
        raise(DISPLAY_LOSS_SIGNAL);
    XSetErrorHandler(NULL); // installs Xlib's own, which the next call returns
    return XSetErrorHandler(handle_error)(display, error);
}

void display_loss_watch(void) {
    XSetErrorHandler(handle_error);
    XSetIOErrorHandler(handle_broken_connection);
}
