// What the desktop does for any program, while it has a window.
#pragma once

#include "base/buffer.h"

void desktop_add_clipboard(Buffer *text);
// Has a file or a folder opened, as a double click on it would.
bool desktop_open(const char *path, Error *error);
