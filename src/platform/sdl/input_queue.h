// Carries input events from the threads that stamp them to the one that uses them.
#pragma once

#include <SDL.h>

#include "platform/input.h"

typedef struct {
    SDL_mutex *lock;
    InputEvent *events;
    size_t capacity, count, taken;
    InputTap tap;
} InputQueue;

void input_queue_init(InputQueue *queue);
void input_queue_release(InputQueue *queue);
void input_queue_add(InputQueue *queue, InputEvent event);
bool input_queue_take(InputQueue *queue, InputEvent *event);
