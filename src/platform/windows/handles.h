#pragma once

#include <windows.h>

#include "platform/sdl/window_sdl.h"

HWND windows_handle(const Window *window);
