// One way of putting a window's picture on the screen. Each kind embeds this as its first member.
#pragma once

#include <stddef.h>

#include "platform/window.h"

typedef struct Presenter Presenter;

// Any but `swap` may be NULL.
typedef struct {
    void (*prepare)(Presenter *presenter); // all the work that can be done ahead of the swap
    void (*swap)(Presenter *presenter);
    void (*await_swap)(Presenter *presenter); // until the swap seems to have happened
    void (*keep_sync)(Presenter *presenter, bool keep);
    void (*blank)(Presenter *presenter); // draws black, where there are no pixels to clear
    void (*release)(Presenter *presenter);
} PresenterKind;

struct Presenter {
    const PresenterKind *kind;
    Window *window;
    int width, height;
    uint32_t *pixels; // NULL where the caller draws with OpenGL
    void *storage;    // behind `pixels`, if presenter_allocate_pixels made them
};

// `size` is that of the kind's own struct, which comes zeroed.
void *presenter_create(const PresenterKind *kind, size_t size, Window *window);
void presenter_destroy(Presenter *presenter);
size_t presenter_bytes(const Presenter *presenter);
void presenter_allocate_pixels(Presenter *presenter);

void presenter_prepare(Presenter *presenter);
void presenter_swap(Presenter *presenter);
void presenter_await_swap(Presenter *presenter);
void presenter_keep_sync(Presenter *presenter, bool keep);
void presenter_blank(Presenter *presenter);
