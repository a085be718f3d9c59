#include "markers/sender.h"

#include <assert.h>
#include <errno.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "os/clock.h"
#include "os/thread.h"
#include "platform/priority.h"

// A pulse, and the zero after it, each last long enough for an amplifier that samples at 250 Hz.
static const double PULSE_S = 0.010, GAP_S = 0.010;
// A loss lasts at least this long, so that a frame is sure to see it.
static const double CHECK_EVERY_S = 0.25;

typedef struct {
    Marker marker; // owns its details
    bool urgent;
} WaitingMarker;

struct Sender {
    Outlet *outlet;
    Thread *thread;
    Mutex *lock; // guards the rest, and is never held while the outlet is called
    Wakeup *news;
    WaitingMarker *waiting;
    size_t count, capacity, taken, urgent_count;
    bool stopping;
    OutletState state;
    bool in_pulse;
    double line_free_s, check_s;
};

static void note_state(Sender *sender, OutletState state) {
    sender->state = state;
    sender->check_s = clock_now_s() + CHECK_EVERY_S;
}

// Ends the pulse, or else sends the next marker.
static void put_next(Sender *sender) {
    Outlet *outlet = sender->outlet;
    bool zero = sender->in_pulse;
    WaitingMarker next = zero ? (WaitingMarker){0} : sender->waiting[sender->taken++];
    sender->urgent_count -= next.urgent;
    if (sender->taken == sender->count) sender->taken = sender->count = 0;
    mutex_unlock(sender->lock);
    bool sent = zero ? outlet->put_zero(outlet) : outlet->put(outlet, &next.marker);
    free((void *)next.marker.details);
    mutex_lock(sender->lock);
    if (!sent) note_state(sender, OUTLET_LOST);
    sender->in_pulse = sent && !zero && outlet->put_zero;
    if (sent && outlet->put_zero) sender->line_free_s = clock_now_s() + (zero ? GAP_S : PULSE_S);
}

static void check_outlet(Sender *sender) {
    mutex_unlock(sender->lock);
    OutletState state = sender->outlet->check(sender->outlet);
    mutex_lock(sender->lock);
    note_state(sender, state);
}

static void send_until_stopped(void *context) {
    Sender *sender = context;
    if (sender->outlet->route == MARKER_TO_PORTS) priority_raise(PRIORITY_INPUT);
    mutex_lock(sender->lock);
    for (;;) {
        bool busy = sender->in_pulse || sender->count;
        if (!busy && sender->stopping) break;
        double now_s = clock_now_s();
        if (busy && (sender->urgent_count || now_s >= sender->line_free_s))
            put_next(sender);
        else if (now_s >= sender->check_s)
            check_outlet(sender);
        else
            wakeup_wait_until(sender->news, sender->lock,
                              fmin(busy ? sender->line_free_s : INFINITY, sender->check_s));
    }
    mutex_unlock(sender->lock);
}

Sender *sender_start(Outlet *outlet, Error *error) {
    Sender *sender = NEW(Sender, 1);
    *sender = (Sender){outlet, .lock = mutex_create(), .news = wakeup_create()};
    note_state(sender, outlet->check(outlet));
    if (sender->lock && sender->news) sender->thread = thread_start(send_until_stopped, sender);
    if (sender->thread) return sender;
    error_format(error, ERROR_FAILED, "cannot start a thread for markers: %s.", strerror(errno));
    sender_stop(sender);
    return NULL;
}

void sender_stop(Sender *sender) {
    if (sender->thread) {
        mutex_lock(sender->lock);
        sender->stopping = true;
        wakeup_all(sender->news);
        mutex_unlock(sender->lock);
        thread_join(sender->thread);
    }
    assert(sender->count == 0);
    sender->outlet->close(sender->outlet);
    wakeup_destroy(sender->news);
    mutex_destroy(sender->lock);
    free(sender->waiting);
    free(sender);
}

void sender_add(Sender *sender, Marker marker, bool urgent) {
    marker.details = memory_copy_text(marker.details ? marker.details : "{}");
    mutex_lock(sender->lock);
    RESERVE(sender->waiting, sender->capacity, sender->count + 1);
    sender->waiting[sender->count++] = (WaitingMarker){marker, urgent};
    sender->urgent_count += urgent;
    mutex_unlock(sender->lock);
    wakeup_all(sender->news);
}

OutletState sender_state(Sender *sender) {
    mutex_lock(sender->lock);
    OutletState state = sender->state;
    mutex_unlock(sender->lock);
    return state;
}
