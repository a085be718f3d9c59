// A window's OpenGL context, and the two ways of presenting through it.
#pragma once

#include "platform/presenter.h"

void gl_context_request(void); // before the window opens
const char *gl_context_driver(void);
bool gl_driver_is_software(const char *name);
// Makes the window's context, if it has one, current on this thread, or lets it go.
void gl_context_hold(Window *window, bool hold);

Presenter *gl_presenter_create(Window *window);
Presenter *gl_presenter_for_pixels(Window *window);
