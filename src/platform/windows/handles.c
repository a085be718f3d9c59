#include "platform/windows/handles.h"

#include <SDL_syswm.h>

HWND windows_handle(const Window *window) {
    SDL_SysWMinfo info;
    SDL_VERSION(&info.version);
    return SDL_GetWindowWMInfo(window->sdl, &info) ? info.info.win.window : NULL;
}
