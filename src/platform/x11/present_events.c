#include "platform/x11/present_events.h"

#include <math.h>
#include <poll.h>

#include "os/clock.h"

bool present_events_listen(PresentEvents *events, Display *display, const Window *window) {
    int unused;
    events->display = display;
    if (window_nominal_refresh_hz(window) <= 0 ||
        !XPresentQueryExtension(display, &events->opcode, &unused, &unused))
        return false;
    XPresentSelectInput(display, x11_handles(window).window, PresentCompleteNotifyMask);
    XSync(display, False);
    return true;
}

static bool read_report(PresentEvents *events, Flip *flip) {
    XEvent event;
    XNextEvent(events->display, &event);
    XGenericEventCookie *cookie = &event.xcookie;
    if (event.type != GenericEvent || cookie->extension != events->opcode ||
        !XGetEventData(events->display, cookie))
        return false;
    const XPresentCompleteNotifyEvent *report = cookie->data;
    bool of_frame =
        cookie->evtype == PresentCompleteNotify && report->kind == PresentCompleteKindPixmap;
    if (of_frame) {
        flip->time_s = report->mode == PresentCompleteModeSkip ? NAN : (double)report->ust * 1e-6;
        flip->quality = report->mode == PresentCompleteModeFlip ? ONSET_FLIP : ONSET_COPY;
    }
    XFreeEventData(events->display, cookie);
    return of_frame;
}

bool present_events_next(PresentEvents *events, double patience_s, Flip *flip) {
    double until_s = clock_now_s() + patience_s;
    for (;;) {
        while (XPending(events->display))
            if (read_report(events, flip)) return true;
        double left_s = until_s - clock_now_s();
        if (left_s <= 0) return false;
        struct pollfd server = {.fd = ConnectionNumber(events->display), .events = POLLIN};
        poll(&server, 1, (int)ceil(left_s * 1e3));
    }
}
