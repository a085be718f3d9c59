#include "platform/wayland/link.h"

#include <assert.h>
#include <math.h>
#include <poll.h>

#include "os/clock.h"
#include "platform/sdl/window_sdl.h"

// This brings in X11, which has a Window of its own.
#define Window XWindow
#include <SDL_syswm.h>
#undef Window

static void note_clock(void *context, struct wp_presentation *presentation, uint32_t clock) {
    (void)presentation;
    ((WaylandLink *)context)->presentation_clock = (clockid_t)clock;
}

static void note_global(void *context, struct wl_registry *registry, uint32_t name,
                        const char *interface, uint32_t version) {
    static const struct wp_presentation_listener listener = {note_clock};
    WaylandLink *link = context;
    (void)version;
    if (!strcmp(interface, wl_shm_interface.name))
        link->shm = wl_registry_bind(registry, name, &wl_shm_interface, 1);
    if (strcmp(interface, wp_presentation_interface.name) != 0) return;
    link->presentation = wl_registry_bind(registry, name, &wp_presentation_interface, 1);
    wp_presentation_add_listener(link->presentation, &listener, link);
}

static void ignore_removal(void *context, struct wl_registry *registry, uint32_t name) {
    (void)context, (void)registry, (void)name;
}

static void *on_own_queue(const WaylandLink *link, void *proxy) {
    struct wl_proxy *wrapper = wl_proxy_create_wrapper(proxy);
    wl_proxy_set_queue(wrapper, link->queue);
    return wrapper;
}

void wayland_link_open(WaylandLink *link, const Window *window) {
    static const struct wl_registry_listener listener = {note_global, ignore_removal};
    SDL_SysWMinfo info = {0};
    SDL_VERSION(&info.version);
    SDL_GetWindowWMInfo(window->sdl, &info);
    assert(info.subsystem == SDL_SYSWM_WAYLAND);
    *link = (WaylandLink){info.info.wl.display, .presentation_clock = CLOCK_MONOTONIC};
    link->queue = wl_display_create_queue(link->display);
    link->surface = on_own_queue(link, info.info.wl.surface);
    struct wl_display *display = on_own_queue(link, link->display);
    struct wl_registry *registry = wl_display_get_registry(display);
    wl_registry_add_listener(registry, &listener, link);
    wl_display_roundtrip_queue(link->display, link->queue); // brings the globals
    wl_display_roundtrip_queue(link->display, link->queue); // and then the clock
    wl_registry_destroy(registry);
    wl_proxy_wrapper_destroy(display);
}

void wayland_link_close(WaylandLink *link) {
    if (link->shm) wl_shm_destroy(link->shm);
    if (link->presentation) wp_presentation_destroy(link->presentation);
    wl_proxy_wrapper_destroy(link->surface);
    wl_event_queue_destroy(link->queue);
}

// Another thread may be reading the same socket, which is what the two steps of a read are for.
static bool read_events(WaylandLink *link, double patience_s) {
    if (wl_display_prepare_read_queue(link->display, link->queue) != 0) return true; // some wait
    wl_display_flush(link->display);
    struct pollfd compositor = {.fd = wl_display_get_fd(link->display), .events = POLLIN};
    if (poll(&compositor, 1, (int)ceil(patience_s * 1e3)) > 0)
        return wl_display_read_events(link->display) == 0;
    wl_display_cancel_read(link->display);
    return true;
}

bool wayland_link_wait(WaylandLink *link, const bool *waiting) {
    double until_s = clock_now_s() + FLIP_PATIENCE_S;
    while (wl_display_dispatch_queue_pending(link->display, link->queue) >= 0 && *waiting) {
        double left_s = until_s - clock_now_s();
        if (left_s <= 0 || !read_events(link, left_s)) break;
    }
    return !*waiting;
}
