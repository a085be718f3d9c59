// A queue of our own on SDL's connection to the compositor, so that the drawing thread can wait for
// its events while SDL reads the rest.
#pragma once

#include <time.h>

#include <presentation-time.h>
#include <wayland-client.h>

#include "platform/window.h"

typedef struct {
    struct wl_display *display;
    struct wl_event_queue *queue;
    struct wl_surface *surface; // the window's, with its new objects on our queue
    // Either is NULL if the compositor lacks it.
    struct wl_shm *shm;
    struct wp_presentation *presentation;
    clockid_t presentation_clock;
} WaylandLink;

void wayland_link_open(WaylandLink *link, const Window *window); // `link` must then stay put
void wayland_link_close(WaylandLink *link);
// Handles events until one clears `waiting`. False if none does within FLIP_PATIENCE_S.
bool wayland_link_wait(WaylandLink *link, const bool *waiting);
