// Pixels shown on X11 without OpenGL: from memory shared with the server, and under vertical sync
// through its Present extension.
#pragma once

#include "platform/presenter.h"

Presenter *shared_picture_create(Window *window); // NULL unless the window has 8 bits a colour
