#include "platform/presenter.h"

#include <assert.h>

#include "base/memory.h"
#include "platform/sdl/window_sdl.h"

enum { CACHE_LINE_BYTES = 64 };

void *presenter_create(const PresenterKind *kind, size_t size, Window *window) {
    assert(size >= sizeof(Presenter) && kind->swap);
    Presenter *presenter = memory_zeroed(1, size);
    presenter->kind = kind;
    presenter->window = window;
    SDL_GL_GetDrawableSize(window->sdl, &presenter->width, &presenter->height);
    return presenter;
}

void presenter_destroy(Presenter *presenter) {
    if (!presenter) return;
    if (presenter->kind->release) presenter->kind->release(presenter);
    free(presenter->storage);
    free(presenter);
}

size_t presenter_bytes(const Presenter *presenter) {
    return (size_t)presenter->width * (size_t)presenter->height * sizeof *presenter->pixels;
}

void presenter_allocate_pixels(Presenter *presenter) {
    char *bytes = presenter->storage = NEW(char, presenter_bytes(presenter) + CACHE_LINE_BYTES);
    presenter->pixels = (void *)(bytes + -(uintptr_t)bytes % CACHE_LINE_BYTES);
}

void presenter_prepare(Presenter *presenter) {
    if (presenter->kind->prepare) presenter->kind->prepare(presenter);
}

void presenter_swap(Presenter *presenter) {
    presenter->kind->swap(presenter);
}

void presenter_await_swap(Presenter *presenter) {
    if (presenter->kind->await_swap) presenter->kind->await_swap(presenter);
}

void presenter_keep_sync(Presenter *presenter, bool keep) {
    if (presenter->kind->keep_sync) presenter->kind->keep_sync(presenter, keep);
}

void presenter_blank(Presenter *presenter) {
    if (presenter->pixels)
        memset(presenter->pixels, 0, presenter_bytes(presenter));
    else if (presenter->kind->blank)
        presenter->kind->blank(presenter);
}
