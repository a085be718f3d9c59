#include "platform/display_loss.h"

#include <X11/Xlib.h>

#include "base/error.h"
#include "os/process.h"

static const char *last_words; // Xlib gives a handler no context

static int handle_broken_connection(Display *display) {
    (void)display;
    os_exit_at_once(last_words, ERROR_STOPPED);
}

static int handle_error(Display *display, XErrorEvent *error) {
    if (error->error_code == BadWindow || error->error_code == BadDrawable)
        os_exit_at_once(last_words, ERROR_STOPPED);
    XSetErrorHandler(NULL); // installs Xlib's own, which the next call returns
    return XSetErrorHandler(handle_error)(display, error);
}

void display_loss_watch(const char *message) {
    last_words = message;
    XSetErrorHandler(handle_error);
    XSetIOErrorHandler(handle_broken_connection);
}
