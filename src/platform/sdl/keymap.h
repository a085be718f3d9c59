// From a key's name in a protocol to a place on this keyboard.
#pragma once

#include <SDL.h>
#include <stdbool.h>

// The key that types `name` on the layout in force, or else the one that does on a US keyboard.
SDL_Scancode keymap_find(const char *name);
// The keypad's key for a digit or Enter, or else SDL_SCANCODE_UNKNOWN.
SDL_Scancode keymap_keypad_twin(const char *name);
void keymap_label(const char *name, char *label, size_t size);
// The name that X11's keyboard extension has for that place, such as "AC01".
bool keymap_xkb_name(SDL_Scancode place, char name[5]);
