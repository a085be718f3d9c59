#include "platform/sdl/bound_keys.h"

#include <assert.h>

#include "platform/sdl/keymap.h"

static bool add(BoundKeys *bound, SDL_Scancode place, int binding) {
    for (int i = 0; i < bound->count; i++)
        if (bound->keys[i].place == place) return false;
    assert(bound->count < BOUND_KEY_LIMIT);
    bound->keys[bound->count++] = (BoundKey){.place = place, .binding = binding};
    return true;
}

bool bound_keys_find(BoundKeys *bound, const InputDef *def, InputQueue *queue, Error *error) {
    *bound = (BoundKeys){.queue = queue};
    SDL_PumpEvents(); // brings the layout up to date
    for (int i = 0; i < def->count; i++) {
        const char *key = def->bindings[i].key;
        if (def->bindings[i].kind != BIND_KEY) continue;
        SDL_Scancode place = keymap_find(key);
        if (place == SDL_SCANCODE_UNKNOWN)
            return FAIL(error, ERROR_INPUT,
                        "this keyboard's layout has no key that types \"%s\" without Shift. Change "
                        "the layout, or the protocol's \"keys\".",
                        key);
        if (!add(bound, place, i))
            return FAIL(error, ERROR_INPUT,
                        "on this keyboard's layout two responses fall on the key \"%s\". Change "
                        "the layout, or the protocol's \"keys\".",
                        key);
    }
    // After the rest, since a protocol may give a key of the keypad a job of its own.
    for (int i = 0; i < def->count; i++) {
        if (def->bindings[i].kind != BIND_KEY) continue;
        SDL_Scancode twin = keymap_keypad_twin(def->bindings[i].key);
        if (twin != SDL_SCANCODE_UNKNOWN) add(bound, twin, i);
    }
    return true;
}

void bound_keys_set(BoundKeys *bound, int key, bool down, double time_s) {
    if (bound->keys[key].pressed == down) return;
    bound->keys[key].pressed = down;
    input_queue_add(bound->queue, (InputEvent){.kind = down ? INPUT_RESPONSE : INPUT_RELEASE,
                                               .time_s = time_s,
                                               .binding = bound->keys[key].binding,
                                               .level = down});
}

// It takes a keyboard to end the pause, so nothing need wait for the device to return.
void bound_keys_unplug(BoundKeys *bound, double time_s) {
    for (int i = 0; i < bound->count; i++) bound_keys_set(bound, i, false, time_s);
    input_queue_add(bound->queue, (InputEvent){.kind = INPUT_DEVICE_LOST, .time_s = time_s});
    input_queue_add(bound->queue, (InputEvent){.kind = INPUT_DEVICE_BACK, .time_s = time_s});
}
