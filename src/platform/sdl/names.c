#include "platform/sdl/names.h"

#include <SDL.h>

#include "base/text.h"

void copy_device_name(char *name, size_t size, const char *own) {
    while (own && *own == ' ') own++;
    size_t length = SDL_utf8strlcpy(name, own && *own ? own : "unnamed", size);
    while (length && name[length - 1] == ' ') name[--length] = '\0';
    bool valid = text_is_utf8(name);
    for (unsigned char *c = (unsigned char *)name; *c; c++)
        if (*c < ' ' || (*c >= 0x80 && !valid)) *c = '?';
}
