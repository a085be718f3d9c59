#include "platform/input.h"

#include <assert.h>
#include <stdatomic.h>

#include "base/memory.h"
#include "os/clock.h"
#include "platform/priority.h"
#include "platform/sdl/bound_keys.h"
#include "platform/sdl/gl_context.h"
#include "platform/sdl/joystick.h"
#include "platform/sdl/keymap.h"
#include "platform/sdl/window_sdl.h"

static const double POLL_EVERY_S = 0.0004;
enum { WORK_STACK_BYTES = 8 << 20 };

struct Input {
    Window *window;
    InputQueue queue;
    InputDef def;
    char labels[INPUT_BINDING_LIMIT][96];
    BoundKeys keys;
    KeyListener *key_listener; // NULL when keys come through SDL
    Joysticks *joysticks;      // NULL when every binding is a key
    bool attended;             // the window's thread is polling, and another is drawing
    atomic_bool work_done;
    void (*work)(void *context);
    void *context;
};

static void make_label(const InputBinding *binding, char *label, size_t size) {
    if (binding->label)
        SDL_utf8strlcpy(label, binding->label, size);
    else if (binding->kind == BIND_KEY)
        keymap_label(binding->key, label, size);
    else if (binding->kind == BIND_BUTTON)
        SDL_snprintf(label, size, "button %d", binding->index);
    else // the two ends of a wheel are one axis
        SDL_snprintf(label, size, "axis %d (%s)", binding->index,
                     binding->threshold < 0 ? "-" : "+");
}

static bool open_sources(Input *input, const InputDef *def, Error *error) {
    if (!bound_keys_find(&input->keys, def, &input->queue, error)) return false;
    bool needs_joystick = false;
    for (int i = 0; i < def->count; i++) {
        make_label(&def->bindings[i], input->labels[i], sizeof input->labels[i]);
        needs_joystick |= def->bindings[i].kind != BIND_KEY;
    }
    if (needs_joystick) {
        input->joysticks = joysticks_open(def, &input->queue, error);
        return input->joysticks != NULL; // with keys through SDL too, so that both lag alike
    }
    const Desktop *desktop = input->window->desktop;
    if (!def->portable && desktop->listen_for_keys)
        input->key_listener = desktop->listen_for_keys(input->window, &input->keys);
    return true;
}

static void keep_quiet(const Window *window, bool quiet) {
    if (window->kind != WINDOW_OFFSCREEN && window->desktop->keep_quiet)
        window->desktop->keep_quiet(quiet);
}

Input *input_create(Window *window, const InputDef *def, Error *error) {
    assert(def->count >= 0 && def->count <= INPUT_BINDING_LIMIT);
    Input *input = NEW(Input, 1);
    input->def = *def;
    input->window = window;
    input_queue_init(&input->queue);
    keep_quiet(window, true);
    if (open_sources(input, def, error)) return input;
    input_destroy(input);
    return NULL;
}

void input_destroy(Input *input) {
    if (!input) return;
    if (input->key_listener) input->key_listener->stop(input->key_listener);
    joysticks_close(input->joysticks);
    keep_quiet(input->window, false);
    input_queue_release(&input->queue);
    free(input);
}

static void handle_sdl_key(Input *input, const SDL_KeyboardEvent *key, double time_s) {
    for (int i = 0; i < input->keys.count && !key->repeat; i++)
        if (key->keysym.scancode == input->keys.keys[i].place)
            bound_keys_set(&input->keys, i, key->state == SDL_PRESSED, time_s);
}

static void poll_sdl(Input *input) {
    SDL_Event sdl;
    while (SDL_PollEvent(&sdl)) {
        InputEvent event = {.kind = INPUT_WINDOW, .time_s = clock_now_s()};
        if ((sdl.type == SDL_KEYDOWN || sdl.type == SDL_KEYUP) && !input->key_listener)
            handle_sdl_key(input, &sdl.key, event.time_s);
        if (input->joysticks) joysticks_handle(input->joysticks, &sdl, event.time_s);
        if (window_translate_event(input->window, &sdl, &event.window))
            input_queue_add(&input->queue, event);
    }
}

bool input_next(Input *input, InputEvent *event) {
    if (input_queue_take(&input->queue, event)) return true;
    if (!input->attended) poll_sdl(input);
    return input_queue_take(&input->queue, event);
}

void input_tap(Input *input, InputTap tap) {
    SDL_LockMutex(input->queue.lock);
    input->queue.tap = tap;
    SDL_UnlockMutex(input->queue.lock);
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
            if (input->key_listener)
                input->key_listener->await_events();
            else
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
    bool needs_polling = !input->key_listener || input->key_listener->await_events;
    if (!needs_polling || !poll_while_another_thread_works(input)) work(context);
}

const char *input_label(const Input *input, int binding) {
    return input->labels[binding];
}

const char *input_device_name(const Input *input, int binding) {
    if (input->def.bindings[binding].kind == BIND_KEY) return "keyboard";
    return joysticks_device_name(input->joysticks, binding);
}

const char *input_device_passed_over(const Input *input) {
    return input->joysticks ? joysticks_passed_over(input->joysticks) : NULL;
}

const char *input_method(const Input *input) {
    if (input->key_listener) return input->key_listener->method;
    return input->joysticks ? "sdl-joystick-poll" : "sdl-poll";
}
