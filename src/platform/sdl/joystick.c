#include "platform/sdl/joystick.h"

#include "base/memory.h"

// An axis must come back this far from its threshold before it can respond again, so that a foot
// trembling on the threshold is one response.
static const double HYSTERESIS = 0.05;

struct Joystick {
    InputBinding bindings[INPUT_BINDING_COUNT];
    InputQueue *queue;
    SDL_Joystick *device; // NULL while it is unplugged
    SDL_JoystickGUID model;
    double pressing[INPUT_BINDING_COUNT]; // 1 if pressing raises the axis, else -1
    bool held[INPUT_BINDING_COUNT];
};

static double axis_position(Sint16 value) {
    return value / (double)SDL_JOYSTICK_AXIS_MAX;
}

static bool has_bindings(SDL_Joystick *device, const InputBinding *bindings) {
    for (int i = 0; i < INPUT_BINDING_COUNT; i++) {
        const InputBinding *binding = &bindings[i];
        if (binding->kind == BIND_BUTTON && binding->index >= SDL_JoystickNumButtons(device))
            return false;
        if (binding->kind == BIND_AXIS && binding->index >= SDL_JoystickNumAxes(device))
            return false;
    }
    return true;
}

static SDL_Joystick *open_first_fit(const InputBinding *bindings) {
    for (int i = 0; i < SDL_NumJoysticks(); i++) {
        SDL_Joystick *device = SDL_JoystickOpen(i);
        if (device && has_bindings(device, bindings)) return device;
        if (device) SDL_JoystickClose(device);
    }
    return NULL;
}

// A device that has just been opened reports where its axes are as if they had moved there.
static void skip_first_report(void) {
    SDL_JoystickUpdate();
    SDL_FlushEvent(SDL_JOYAXISMOTION);
}

// Pedals rest at either end of their travel, and wheels in the middle.
static void note_rest(Joystick *joystick) {
    skip_first_report();
    for (int i = 0; i < INPUT_BINDING_COUNT; i++) {
        const InputBinding *binding = &joystick->bindings[i];
        if (binding->kind != BIND_AXIS) continue;
        double rest = axis_position(SDL_JoystickGetAxis(joystick->device, binding->index));
        joystick->pressing[i] = rest < binding->threshold ? 1 : -1;
    }
}

Joystick *joystick_open(const InputBinding *bindings, InputQueue *queue, Error *error) {
    // Or a pedal let go while another window has the focus would seem to be held still.
    SDL_SetHint(SDL_HINT_JOYSTICK_ALLOW_BACKGROUND_EVENTS, "1");
    if (SDL_InitSubSystem(SDL_INIT_JOYSTICK) != 0) {
        error_format(error, ERROR_FAILED, "cannot look for joysticks: %s", SDL_GetError());
        return NULL;
    }
    Joystick *joystick = NEW(Joystick, 1);
    memcpy(joystick->bindings, bindings, sizeof joystick->bindings);
    joystick->queue = queue;
    joystick->device = open_first_fit(bindings);
    if (!joystick->device) {
        error_format(error, ERROR_FAILED,
                     "the protocol's \"keys\" need a gamepad, button box or pedals, and none of "
                     "the %d plugged in has those buttons and axes (each is numbered from 0). Plug "
                     "it in, and check that this user may read it.",
                     SDL_NumJoysticks());
        joystick_close(joystick);
        return NULL;
    }
    joystick->model = SDL_JoystickGetGUID(joystick->device);
    note_rest(joystick);
    return joystick;
}

void joystick_close(Joystick *joystick) {
    if (!joystick) return;
    if (joystick->device) SDL_JoystickClose(joystick->device);
    SDL_QuitSubSystem(SDL_INIT_JOYSTICK);
    free(joystick);
}

static void set_held(Joystick *joystick, int binding, bool held, double time_s) {
    if (held && !joystick->held[binding])
        input_queue_add(joystick->queue,
                        (InputEvent){.kind = INPUT_RESPONSE, .time_s = time_s, .binding = binding});
    joystick->held[binding] = held;
}

static void handle_control(Joystick *joystick, const SDL_Event *event, double time_s) {
    bool axis = event->type == SDL_JOYAXISMOTION;
    for (int i = 0; i < INPUT_BINDING_COUNT; i++) {
        const InputBinding *binding = &joystick->bindings[i];
        if (!axis && binding->kind == BIND_BUTTON && binding->index == event->jbutton.button)
            set_held(joystick, i, event->type == SDL_JOYBUTTONDOWN, time_s);
        if (axis && binding->kind == BIND_AXIS && binding->index == event->jaxis.axis) {
            double past = axis_position(event->jaxis.value) - binding->threshold;
            set_held(joystick, i,
                     past * joystick->pressing[i] >= (joystick->held[i] ? -HYSTERESIS : 0), time_s);
        }
    }
}

static void handle_plugging_in(Joystick *joystick, int index, double time_s) {
    SDL_JoystickGUID model = SDL_JoystickGetDeviceGUID(index);
    if (joystick->device || memcmp(&model, &joystick->model, sizeof model) != 0) return;
    joystick->device = SDL_JoystickOpen(index);
    if (!joystick->device) return;
    skip_first_report();
    input_queue_add(joystick->queue, (InputEvent){.kind = INPUT_DEVICE_BACK, .time_s = time_s});
}

static void handle_unplugging(Joystick *joystick, double time_s) {
    SDL_JoystickClose(joystick->device);
    joystick->device = NULL;
    memset(joystick->held, 0, sizeof joystick->held);
    input_queue_add(joystick->queue, (InputEvent){.kind = INPUT_DEVICE_LOST, .time_s = time_s});
}

static bool is_ours(const Joystick *joystick, SDL_JoystickID id) {
    return joystick->device && id == SDL_JoystickInstanceID(joystick->device);
}

void joystick_handle(Joystick *joystick, const SDL_Event *event, double time_s) {
    switch (event->type) {
    case SDL_JOYDEVICEADDED: handle_plugging_in(joystick, event->jdevice.which, time_s); break;
    case SDL_JOYDEVICEREMOVED:
        if (is_ours(joystick, event->jdevice.which)) handle_unplugging(joystick, time_s);
        break;
    case SDL_JOYAXISMOTION:
        // SDL centres the axes of a device that has gone, which would pass for a press.
        if (is_ours(joystick, event->jaxis.which) && SDL_JoystickGetAttached(joystick->device))
            handle_control(joystick, event, time_s);
        break;
    case SDL_JOYBUTTONDOWN:
    case SDL_JOYBUTTONUP:
        if (is_ours(joystick, event->jbutton.which)) handle_control(joystick, event, time_s);
        break;
    default: break;
    }
}
