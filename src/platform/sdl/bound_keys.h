// The bindings that are keys, by their places on this keyboard.
#pragma once

#include "platform/sdl/input_queue.h"

enum { BOUND_KEY_LIMIT = 2 * INPUT_BINDING_LIMIT }; // a digit or Enter has two places

typedef struct {
    SDL_Scancode place;
    int binding;
    bool pressed; // it went down as a response, and has not come up
} BoundKey;

typedef struct {
    BoundKey keys[BOUND_KEY_LIMIT];
    int count;
    InputQueue *queue;
} BoundKeys;

bool bound_keys_find(BoundKeys *bound, const InputDef *def, InputQueue *queue, Error *error);
void bound_keys_set(BoundKeys *bound, int key, bool down, double time_s);
void bound_keys_unplug(BoundKeys *bound, double time_s); // a keyboard has gone

// A desktop's own way of stamping keys, which takes the place of SDL's.
typedef struct KeyListener KeyListener;
struct KeyListener {
    const char *method;
    void (*stop)(KeyListener *listener);
    // Where the window's thread must keep reading its events: waits, briefly, until it has some.
    void (*await_events)(void);
};
