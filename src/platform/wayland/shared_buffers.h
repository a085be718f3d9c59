// Pixels shown on Wayland without OpenGL, from memory shared with the compositor.
#pragma once

#include "platform/presenter.h"

Presenter *shared_buffers_create(Window *window); // NULL if no memory can be shared
