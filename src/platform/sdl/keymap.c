#include "platform/sdl/keymap.h"

#include <utf8proc.h>

#include "base/memory.h"

static const char *sdl_name(const char *name) {
    return strcmp(name, "enter") == 0 ? "return" : name;
}

static SDL_Scancode find_on_layout(const char *name) {
    SDL_Keycode key = SDL_GetKeyFromName(sdl_name(name));
    return key == SDLK_UNKNOWN ? SDL_SCANCODE_UNKNOWN : SDL_GetScancodeFromKey(key);
}

SDL_Scancode keymap_find(const char *name) {
    SDL_Scancode place = find_on_layout(name);
    return place != SDL_SCANCODE_UNKNOWN ? place : SDL_GetScancodeFromName(sdl_name(name));
}

SDL_Scancode keymap_keypad_twin(const char *name) {
    if (!strcmp(name, "enter")) return SDL_SCANCODE_KP_ENTER;
    if (name[0] < '0' || name[0] > '9' || name[1]) return SDL_SCANCODE_UNKNOWN;
    return name[0] == '0' ? SDL_SCANCODE_KP_0 : (SDL_Scancode)(SDL_SCANCODE_KP_1 + name[0] - '1');
}

// The usual font has the scripts up to Arabic. A later one, such as Thai, Devanagari, Bengali or
// Georgian, may have no font on this machine, and a lone vowel mark cannot be read in any.
static bool is_safe_to_show(SDL_Keycode key) {
    enum { END_OF_ARABIC = 0x700 };
    return key >= ' ' && key < END_OF_ARABIC && utf8proc_category(key) != UTF8PROC_CATEGORY_MN;
}

// As on the key's cap: a capital, unless that would be another key's too, as the final sigma's is.
static SDL_Keycode legend(SDL_Keycode key) {
    enum { SHARP_S = 0xDF };
    if (key < 0x80 || key == SHARP_S || !is_safe_to_show(key)) return key;
    return utf8proc_tolower(utf8proc_toupper(key)) == key ? utf8proc_toupper(key) : key;
}

void keymap_label(const char *name, char *label, size_t size) {
    SDL_Scancode place = keymap_find(name);
    const char *printed = SDL_GetKeyName(legend(SDL_GetKeyFromScancode(place)));
    if (place == SDL_SCANCODE_RETURN)
        SDL_strlcpy(label, "Enter", size);
    else if (find_on_layout(name) != SDL_SCANCODE_UNKNOWN)
        SDL_strlcpy(label, printed, size);
    else if (is_safe_to_show(SDL_GetKeyFromScancode(place))) // such keyboards carry both legends
        SDL_snprintf(label, size, "%s (%s)", printed, SDL_GetScancodeName(place));
    else
        SDL_strlcpy(label, SDL_GetScancodeName(place), size);
}

// XKB names a key of the main block by its row, from AE down to AB, and its place from the left.
static bool name_in_main_block(SDL_Scancode place, char name[5]) {
    static const char *const rows[] = {"1234567890-=", "QWERTYUIOP[]", "ASDFGHJKL;'", "ZXCVBNM,./"};
    const char *us = SDL_GetScancodeName(place);
    for (size_t row = 0; strlen(us) == 1 && row < COUNT_OF(rows); row++) {
        const char *at = strchr(rows[row], *us);
        if (!at) continue;
        SDL_snprintf(name, 5, "A%c%02d", (int)('E' - row), (int)(at - rows[row]) + 1);
        return true;
    }
    return false;
}

bool keymap_xkb_name(SDL_Scancode place, char name[5]) {
    static const struct {
        SDL_Scancode place;
        const char *name;
    } others[] = {
        {SDL_SCANCODE_LEFT, "LEFT"},      {SDL_SCANCODE_RIGHT, "RGHT"},
        {SDL_SCANCODE_UP, "UP"},          {SDL_SCANCODE_DOWN, "DOWN"},
        {SDL_SCANCODE_RETURN, "RTRN"},    {SDL_SCANCODE_TAB, "TAB"},
        {SDL_SCANCODE_BACKSPACE, "BKSP"}, {SDL_SCANCODE_GRAVE, "TLDE"},
        {SDL_SCANCODE_BACKSLASH, "BKSL"}, {SDL_SCANCODE_NONUSBACKSLASH, "LSGT"},
        {SDL_SCANCODE_LSHIFT, "LFSH"},    {SDL_SCANCODE_RSHIFT, "RTSH"},
        {SDL_SCANCODE_LCTRL, "LCTL"},     {SDL_SCANCODE_RCTRL, "RCTL"},
        {SDL_SCANCODE_SPACE, "SPCE"},     {SDL_SCANCODE_KP_ENTER, "KPEN"},
    };
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (others[i].place == place) return SDL_strlcpy(name, others[i].name, 5) > 0;
    if (place >= SDL_SCANCODE_KP_1 && place <= SDL_SCANCODE_KP_0)
        return SDL_snprintf(name, 5, "KP%d", ((int)place - SDL_SCANCODE_KP_1 + 1) % 10) > 0;
    return name_in_main_block(place, name);
}
