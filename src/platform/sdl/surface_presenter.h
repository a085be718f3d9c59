// Pixels shown by SDL's own means, with no vertical sync: for offscreen windows, and for desktops
// that have nothing better.
#pragma once

#include "platform/presenter.h"

Presenter *surface_presenter_create(Window *window);
