// What the rest of this layer knows of a Window.
#pragma once

#include <SDL.h>

#include "platform/desktop.h"

struct Window {
    WindowKind kind;
    const Desktop *desktop;
    SDL_Window *sdl;
    SDL_GLContext context; // NULL without OpenGL. Pixels may be shown through one.
    Presenter *presenter;
    char driver[256];
    bool has_card;
};

// False for an event that has no WindowEvent.
bool window_translate_event(const Window *window, const SDL_Event *sdl, WindowEvent *event);
