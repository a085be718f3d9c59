#include "platform/input.h"

#include <stdatomic.h>

#include "base/memory.h"
#include "os/clock.h"
#include "platform/priority.h"
#include "platform/sdl/gl_context.h"
#include "platform/sdl/joystick.h"
#include "platform/sdl/keymap.h"
#include "platform/sdl/window_sdl.h"
#include "platform/x11/raw_keys.h"

static const double POLL_EVERY_S = 0.0004;
enum { WORK_STACK_BYTES = 8 << 20 };

struct Input {
    Window *window;
    InputQueue queue;
    SDL_Scancode places[INPUT_BINDING_COUNT]; // SDL_SCANCODE_UNKNOWN for a button or an axis
    char labels[INPUT_BINDING_COUNT][48];
    RawKeys *raw_keys;  // NULL when keys come through SDL
    Joystick *joystick; // NULL when every binding is a key
    bool attended;      // the window's thread is polling, and another is drawing
    atomic_bool work_done;
    void (*work)(void *context);
    void *context;
};

static bool add_binding(Input *input, int i, const InputBinding *binding, Error *error) {
    char *label = input->labels[i];
    size_t size = sizeof input->labels[i];
    if (binding->kind != BIND_KEY) {
        if (binding->kind == BIND_BUTTON)
            SDL_snprintf(label, size, "button %d", binding->index);
        else // the two ends of a wheel are one axis
            SDL_snprintf(label, size, "axis %d (%s)", binding->index,
                         binding->threshold < 0 ? "-" : "+");
        return true;
    }
    input->places[i] = keymap_find(binding->key);
    if (input->places[i] == SDL_SCANCODE_UNKNOWN)
        return FAIL(error, ERROR_INPUT,
                    "this keyboard's layout has no key that types \"%s\" without Shift. Change the "
                    "layout, or the protocol's \"keys\".",
                    binding->key);
    if (i > 0 && input->places[i] == input->places[0])
        return FAIL(error, ERROR_INPUT,
                    "on this keyboard's layout both responses fall on the key \"%s\". Change the "
                    "layout, or the protocol's \"keys\".",
                    input->labels[0]);
    keymap_label(binding->key, label, size);
    return true;
}

static bool open_sources(Input *input, const InputDef *def, Error *error) {
    bool needs_joystick = false;
    SDL_PumpEvents(); // brings the layout up to date
    for (int i = 0; i < INPUT_BINDING_COUNT; i++) {
        if (!add_binding(input, i, &def->bindings[i], error)) return false;
        needs_joystick |= def->bindings[i].kind != BIND_KEY;
    }
    if (needs_joystick) {
        input->joystick = joystick_open(def->bindings, &input->queue, error);
        return input->joystick != NULL; // with keys through SDL too, so that both lag alike
    }
    if (!def->portable)
        input->raw_keys = raw_keys_start(input->window, input->places, &input->queue);
    return true;
}

Input *input_create(Window *window, const InputDef *def, Error *error) {
    Input *input = NEW(Input, 1);
    input->window = window;
    input_queue_init(&input->queue);
    if (open_sources(input, def, error)) return input;
    input_destroy(input);
    return NULL;
}

void input_destroy(Input *input) {
    if (!input) return;
    raw_keys_stop(input->raw_keys);
    joystick_close(input->joystick);
    input_queue_release(&input->queue);
    free(input);
}

static void handle_sdl_key(Input *input, const SDL_KeyboardEvent *key, double time_s) {
    if (key->repeat || key->keysym.scancode == SDL_SCANCODE_UNKNOWN) return;
    for (int i = 0; i < INPUT_BINDING_COUNT; i++)
        if (key->keysym.scancode == input->places[i])
            input_queue_add(&input->queue,
                            (InputEvent){.kind = INPUT_RESPONSE, .time_s = time_s, .binding = i});
}

static void poll_sdl(Input *input) {
    SDL_Event sdl;
    while (SDL_PollEvent(&sdl)) {
        InputEvent event = {.kind = INPUT_WINDOW, .time_s = clock_now_s()};
        if (sdl.type == SDL_KEYDOWN && !input->raw_keys)
            handle_sdl_key(input, &sdl.key, event.time_s);
        if (input->joystick) joystick_handle(input->joystick, &sdl, event.time_s);
        if (window_translate_event(input->window, &sdl, &event.window))
            input_queue_add(&input->queue, event);
    }
}

bool input_next(Input *input, InputEvent *event) {
    if (input_queue_take(&input->queue, event)) return true;
    if (!input->attended) poll_sdl(input);
    return input_queue_take(&input->queue, event);
}

static int work_with_gl(void *context) {
    Input *input = context;
    gl_context_hold(input->window, true);
    input->work(input->context);
    gl_context_hold(input->window, false);
    atomic_store(&input->work_done, true);
    return 0;
}

static bool poll_while_another_thread_works(Input *input) {
    atomic_store(&input->work_done, false);
    input->attended = true;
    gl_context_hold(input->window, false);
    SDL_Thread *thread =
        SDL_CreateThreadWithStackSize(work_with_gl, "drawing", WORK_STACK_BYTES, input);
    if (thread) {
        priority_raise(PRIORITY_INPUT);
        while (!atomic_load(&input->work_done)) {
            poll_sdl(input);
            clock_sleep_until(clock_now_s() + POLL_EVERY_S);
        }
        priority_restore();
        SDL_WaitThread(thread, NULL);
    }
    gl_context_hold(input->window, true);
    input->attended = false;
    return thread != NULL;
}

void input_attend(Input *input, void (*work)(void *context), void *context) {
    input->work = work;
    input->context = context;
    if (input->raw_keys || !poll_while_another_thread_works(input)) work(context);
}

const char *input_label(const Input *input, int binding) {
    return input->labels[binding];
}

const char *input_method(const Input *input) {
    return input->raw_keys ? "x11-raw-thread" : input->joystick ? "sdl-joystick-poll" : "sdl-poll";
}
