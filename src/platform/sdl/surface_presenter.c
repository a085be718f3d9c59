#include "platform/sdl/surface_presenter.h"

#include "platform/sdl/window_sdl.h"

static void prepare(Presenter *presenter) {
    SDL_Surface *surface = SDL_GetWindowSurface(presenter->window->sdl);
    if (!surface) return;
    SDL_ConvertPixels(SDL_min(presenter->width, surface->w), SDL_min(presenter->height, surface->h),
                      SDL_PIXELFORMAT_XRGB8888, presenter->pixels,
                      presenter->width * (int)sizeof *presenter->pixels, surface->format->format,
                      surface->pixels, surface->pitch);
}

static void swap(Presenter *presenter) {
    SDL_UpdateWindowSurface(presenter->window->sdl);
}

Presenter *surface_presenter_create(Window *window) {
    static const PresenterKind kind = {.prepare = prepare, .swap = swap};
    // Or SDL would show the surface through a software OpenGL. On Wayland it has no other way.
    if (!strcmp(SDL_GetCurrentVideoDriver(), "x11"))
        SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    Presenter *presenter = presenter_create(&kind, sizeof *presenter, window);
    presenter_allocate_pixels(presenter);
    return presenter;
}
