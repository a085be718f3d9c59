#include "platform/services.h"

#include <SDL.h>

#include "os/file.h"

void desktop_add_clipboard(Buffer *text) {
    char *copied = SDL_GetClipboardText();
    if (copied) buffer_add(text, copied);
    SDL_free(copied);
}

// Each system's opener takes a whole path for a URL, and it then needs no escapes.
bool desktop_open(const char *path, Error *error) {
    char *whole = os_real_path(path);
    bool opened = whole && SDL_OpenURL(whole) == 0;
    if (!opened)
        error_format(error, ERROR_FAILED,
                     "this desktop has no program for opening %s. Open it from a file manager.",
                     whole ? whole : path);
    free(whole);
    return opened;
}
