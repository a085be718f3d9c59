// What the rest of this layer knows of a Window.
#pragma once

#include <SDL.h>

#include "platform/window.h"

struct Window {
    WindowKind kind;
    SDL_Window *sdl;
    SDL_GLContext context;
};

// False for an event that has no WindowEvent.
bool window_translate_event(const Window *window, const SDL_Event *sdl, WindowEvent *event);
