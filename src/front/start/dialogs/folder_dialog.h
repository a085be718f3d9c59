// Choosing a folder, by walking to it or by typing its name.
#pragma once

#include "front/start/dialogs/dialog.h"

// Returns its path, to be released with free(), or NULL. A folder that is not there is made.
char *folder_dialog(const Backdrop *backdrop, const char *first);
