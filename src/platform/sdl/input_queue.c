#include "platform/sdl/input_queue.h"

#include "base/memory.h"

void input_queue_init(InputQueue *queue) {
    *queue = (InputQueue){.lock = SDL_CreateMutex()};
    RESERVE(queue->events, queue->capacity, 256);
}

void input_queue_release(InputQueue *queue) {
    SDL_DestroyMutex(queue->lock);
    free(queue->events);
}

void input_queue_add(InputQueue *queue, InputEvent event) {
    SDL_LockMutex(queue->lock);
    if (queue->tap.hear && event.kind <= INPUT_MOVE) queue->tap.hear(queue->tap.context, &event);
    RESERVE(queue->events, queue->capacity, queue->count + 1);
    queue->events[queue->count++] = event;
    SDL_UnlockMutex(queue->lock);
}

bool input_queue_take(InputQueue *queue, InputEvent *event) {
    SDL_LockMutex(queue->lock);
    bool found = queue->taken < queue->count;
    if (found) *event = queue->events[queue->taken++];
    if (queue->taken == queue->count) queue->taken = queue->count = 0;
    SDL_UnlockMutex(queue->lock);
    return found;
}
