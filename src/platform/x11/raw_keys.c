#include "platform/x11/raw_keys.h"

#include <poll.h>
#include <time.h>
#include <unistd.h>

#include "base/memory.h"
#include "os/clock.h"
#include "platform/key_time.h"
#include "platform/priority.h"
#include "platform/sdl/keymap.h"
#include "platform/x11/xlib.h"

typedef struct {
    KeyListener listener;
    Display *display;
    int xinput_opcode;
    BoundKeys *bound;
    int keycodes[BOUND_KEY_LIMIT];
    bool held[BOUND_KEY_LIMIT]; // in whichever window
    bool focused;
    double server_tick_s;
    int stop_pipe[2];
    SDL_Thread *thread;
} RawKeys;

// Raw events come whichever window is being typed into, so all but our own are dropped unread.
static void handle_key(RawKeys *keys, const XIRawEvent *raw, double read_s) {
    for (int i = 0; i < keys->bound->count; i++) {
        if (raw->detail != keys->keycodes[i]) continue;
        bool down = raw->evtype == XI_RawKeyPress, fresh = down && !keys->held[i];
        keys->held[i] = down;
        if (down && !(fresh && keys->focused)) continue;
        bound_keys_set(keys->bound, i, down,
                       key_time_s(read_s, (uint32_t)raw->time, keys->server_tick_s));
    }
}

static void handle_unplugging(RawKeys *keys, const XIHierarchyEvent *change, double time_s) {
    if (!(change->flags & XIDeviceDisabled)) return;
    memset(keys->held, 0, sizeof keys->held);
    bound_keys_unplug(keys->bound, time_s);
}

// Focus is followed on this connection because only here is it in order with the keys. A grab,
// such as a screen locker's, counts as losing it.
static void handle_focus(RawKeys *keys, const XFocusChangeEvent *focus, double time_s) {
    if (focus->detail == NotifyInferior) return;
    keys->focused = focus->type == FocusIn && focus->mode != NotifyWhileGrabbed;
    if (focus->type == FocusOut)
        input_queue_add(
            keys->bound->queue,
            (InputEvent){.kind = INPUT_WINDOW, .time_s = time_s, .window.kind = WINDOW_FOCUS_LOST});
}

static void handle_event(RawKeys *keys, XEvent *event, double read_s) {
    if (event->type == FocusIn || event->type == FocusOut)
        handle_focus(keys, &event->xfocus, read_s);
    // Where focus has followed the pointer from the start, only a key that reaches us tells.
    if (event->type == KeyPress && !event->xkey.send_event) keys->focused = true;
    XGenericEventCookie *cookie = &event->xcookie;
    if (event->type != GenericEvent || cookie->extension != keys->xinput_opcode ||
        !XGetEventData(keys->display, cookie))
        return;
    if (cookie->evtype == XI_HierarchyChanged)
        handle_unplugging(keys, cookie->data, read_s);
    else
        handle_key(keys, cookie->data, read_s);
    XFreeEventData(keys->display, cookie);
}

static int listen_for_keys(void *context) {
    RawKeys *keys = context;
    priority_raise(PRIORITY_INPUT);
    struct pollfd sources[] = {{.fd = ConnectionNumber(keys->display), .events = POLLIN},
                               {.fd = keys->stop_pipe[0], .events = POLLIN}};
    while (!sources[1].revents) {
        while (XPending(keys->display)) {
            double read_s = clock_now_s();
            XEvent event;
            XNextEvent(keys->display, &event);
            handle_event(keys, &event, read_s);
        }
        poll(sources, COUNT_OF(sources), -1);
    }
    return 0;
}

static int find_keycode(Display *display, SDL_Scancode place) {
    char name[XkbKeyNameLength + 1];
    XkbDescPtr keyboard =
        keymap_xkb_name(place, name) ? XkbGetMap(display, 0, XkbUseCoreKbd) : NULL;
    if (!keyboard) return 0;
    int found = 0;
    if (XkbGetNames(display, XkbKeyNamesMask, keyboard) == Success)
        for (int code = keyboard->min_key_code; code <= keyboard->max_key_code; code++)
            if (!strncmp(keyboard->names->keys[code].name, name, XkbKeyNameLength)) found = code;
    XkbFreeKeyboard(keyboard, 0, True);
    return found;
}

static bool find_keycodes(RawKeys *keys) {
    for (int i = 0; i < keys->bound->count; i++) {
        keys->keycodes[i] = find_keycode(keys->display, keys->bound->keys[i].place);
        if (!keys->keycodes[i]) return false;
    }
    return true;
}

static bool subscribe(RawKeys *keys, XWindow window) {
    int unused, major = 2, minor = 2;
    if (!XQueryExtension(keys->display, "XInputExtension", &keys->xinput_opcode, &unused,
                         &unused) ||
        XIQueryVersion(keys->display, &major, &minor) != Success)
        return false;
    unsigned char raw[XIMaskLen(XI_LASTEVENT)] = {0}, plugging[XIMaskLen(XI_LASTEVENT)] = {0};
    XISetMask(raw, XI_RawKeyPress);
    XISetMask(raw, XI_RawKeyRelease);
    XISetMask(plugging, XI_HierarchyChanged);
    XIEventMask masks[] = {{XIAllMasterDevices, sizeof raw, raw},
                           {XIAllDevices, sizeof plugging, plugging}};
    XISelectEvents(keys->display, DefaultRootWindow(keys->display), masks, COUNT_OF(masks));
    XSelectInput(keys->display, window, FocusChangeMask | KeyPressMask);
    XWindow focus;
    XGetInputFocus(keys->display, &focus, &unused);
    keys->focused = focus == window;
    return true;
}

// The server reads the coarse clock where that ticks at least every millisecond.
static double server_tick_s(void) {
#ifdef CLOCK_MONOTONIC_COARSE
    struct timespec tick;
    if (clock_getres(CLOCK_MONOTONIC_COARSE, &tick) == 0 && !tick.tv_sec && tick.tv_nsec <= 1000000)
        return (double)tick.tv_nsec * 1e-9;
#endif
    return 0;
}

static void stop(KeyListener *listener) {
    RawKeys *keys = (RawKeys *)listener;
    if (keys->stop_pipe[1] >= 0) close(keys->stop_pipe[1]);
    SDL_WaitThread(keys->thread, NULL);
    if (keys->stop_pipe[0] >= 0) close(keys->stop_pipe[0]);
    if (keys->display) XCloseDisplay(keys->display);
    free(keys);
}

KeyListener *raw_keys_start(Window *window, BoundKeys *bound) {
    RawKeys *keys = NEW(RawKeys, 1);
    keys->listener = (KeyListener){.method = "x11-raw-thread", .stop = stop};
    keys->bound = bound;
    keys->server_tick_s = server_tick_s();
    keys->stop_pipe[0] = keys->stop_pipe[1] = -1;
    keys->display = x11_connect(window);
    if (keys->display && find_keycodes(keys) && subscribe(keys, x11_handles(window).window) &&
        pipe(keys->stop_pipe) == 0)
        keys->thread = SDL_CreateThread(listen_for_keys, "keys", keys);
    if (keys->thread) return &keys->listener;
    stop(&keys->listener);
    return NULL;
}
