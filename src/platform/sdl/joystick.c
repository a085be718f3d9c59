#include "platform/sdl/joystick.h"

#include "base/memory.h"
#include "platform/axis.h"
#include "platform/sdl/devices.h"

typedef struct {
    InputBinding binding; // with its device named
    SDL_Joystick *device; // NULL for a key, and while it is unplugged
    SDL_JoystickID lost;  // the device that it had before that
    AxisControl axis;
    bool held;
    double level;
} BoundControl;

struct Joysticks {
    BoundControl controls[INPUT_BINDING_LIMIT];
    int count;
    InputQueue *queue;
    DeviceId passed_over;
};

static bool has_control(SDL_Joystick *device, const InputBinding *binding) {
    return binding->index < (binding->kind == BIND_BUTTON ? SDL_JoystickNumButtons(device)
                                                          : SDL_JoystickNumAxes(device));
}

static bool needs_any_device(const InputBinding *binding) {
    return binding->kind != BIND_KEY && !*binding->device.name;
}

static bool fits(const InputDef *def, int index) {
    SDL_Joystick *device = SDL_JoystickOpen(index);
    bool has_all = device != NULL;
    for (int i = 0; i < def->count && has_all; i++)
        has_all = !needs_any_device(&def->bindings[i]) || has_control(device, &def->bindings[i]);
    if (device) SDL_JoystickClose(device);
    return has_all;
}

static bool choose_device(Joysticks *joysticks, const InputDef *def, DeviceId *id, Error *error) {
    for (int i = 0; i < SDL_NumJoysticks(); i++)
        if (fits(def, i)) *(*id->name ? &joysticks->passed_over : id) = devices_id(i);
    return *id->name ||
           FAIL(error, ERROR_FAILED,
                "the protocol's \"keys\" need a gamepad, button box or pedals, and none of the %d "
                "plugged in has those buttons and axes (each is numbered from 0). Plug it in, and "
                "check that this user may read it. For controls on several devices, run `plowlab "
                "controls`.",
                SDL_NumJoysticks());
}

static int is_no_move_of(void *device, SDL_Event *event) {
    return event->type != SDL_JOYAXISMOTION || event->jaxis.which != SDL_JoystickInstanceID(device);
}

// SDL counts the openings of a device, so each control has its own.
static bool attach(BoundControl *control, int index) {
    SDL_Joystick *device = index >= 0 ? SDL_JoystickOpen(index) : NULL;
    if (device && !has_control(device, &control->binding))
        SDL_JoystickClose(device);
    else
        control->device = device;
    if (!control->device || control->binding.kind != BIND_AXIS) return control->device != NULL;
    SDL_JoystickUpdate();
    SDL_FilterEvents(is_no_move_of, device); // they are older than the opening value
    Sint16 opening = SDL_JoystickGetAxis(device, control->binding.index);
    axis_control_open(&control->axis, devices_axis_position(opening));
    return true;
}

static bool both_ends_are_bound(const InputDef *def, const InputBinding *end) {
    for (const InputBinding *other = def->bindings; other < def->bindings + def->count; other++)
        if (other->kind == BIND_AXIS && other->index == end->index &&
            other->threshold * end->threshold < 0 && !strcmp(other->device.name, end->device.name))
            return true;
    return false;
}

static bool attach_all(Joysticks *joysticks, const InputDef *def, Error *error) {
    DeviceId first_fit = {0};
    for (int i = 0; i < def->count; i++) {
        BoundControl *control = &joysticks->controls[i];
        InputBinding *binding = &control->binding;
        *binding = def->bindings[i];
        if (binding->kind == BIND_KEY) continue;
        control->axis = axis_control_for(binding, both_ends_are_bound(def, binding));
        if (needs_any_device(binding)) {
            if (!*first_fit.name && !choose_device(joysticks, def, &first_fit, error)) return false;
            binding->device = first_fit;
        }
        if (!attach(control, devices_find(&binding->device)))
            return FAIL(error, ERROR_FAILED,
                        "this rig's controls are on \"%s\", which is not plugged in, or which this "
                        "user may not read. Plug it in, learn others with `plowlab controls`, or "
                        "go back to the protocol's keys with `plowlab controls --forget`.",
                        binding->device.name);
    }
    return true;
}

Joysticks *joysticks_open(const InputDef *def, InputQueue *queue, Error *error) {
    if (!devices_start(error)) return NULL;
    Joysticks *joysticks = NEW(Joysticks, 1);
    joysticks->count = def->count;
    joysticks->queue = queue;
    if (attach_all(joysticks, def, error)) return joysticks;
    joysticks_close(joysticks);
    return NULL;
}

void joysticks_close(Joysticks *joysticks) {
    if (!joysticks) return;
    for (int i = 0; i < joysticks->count; i++)
        if (joysticks->controls[i].device) SDL_JoystickClose(joysticks->controls[i].device);
    devices_stop();
    free(joysticks);
}

static void set_state(Joysticks *joysticks, int i, bool held, double level, double time_s) {
    BoundControl *control = &joysticks->controls[i];
    InputEventKind kind = held == control->held ? INPUT_MOVE
                          : held                ? INPUT_RESPONSE
                                                : INPUT_RELEASE;
    if (kind != INPUT_MOVE || level != control->level)
        input_queue_add(joysticks->queue,
                        (InputEvent){.kind = kind, .time_s = time_s, .binding = i, .level = level});
    control->held = held;
    control->level = level;
}

static bool is_on(const BoundControl *control, SDL_JoystickID device) {
    return control->device && SDL_JoystickInstanceID(control->device) == device;
}

static void handle_button(Joysticks *joysticks, const SDL_JoyButtonEvent *event, double time_s) {
    for (int i = 0; i < joysticks->count; i++) {
        const BoundControl *control = &joysticks->controls[i];
        bool down = event->state == SDL_PRESSED;
        if (is_on(control, event->which) && control->binding.kind == BIND_BUTTON &&
            control->binding.index == event->button)
            set_state(joysticks, i, down, down, time_s);
    }
}

static void handle_axis(Joysticks *joysticks, const SDL_JoyAxisEvent *event, double time_s) {
    for (int i = 0; i < joysticks->count; i++) {
        BoundControl *control = &joysticks->controls[i];
        // SDL centres the axes of a device that has gone, which would pass for a press.
        if (!is_on(control, event->which) || control->binding.kind != BIND_AXIS ||
            control->binding.index != event->axis || !SDL_JoystickGetAttached(control->device))
            continue;
        axis_control_move(&control->axis, devices_axis_position(event->value));
        set_state(joysticks, i, control->axis.held, control->axis.level, time_s);
    }
}

static void handle_unplugging(Joysticks *joysticks, SDL_JoystickID device, double time_s) {
    bool ours = false;
    for (int i = 0; i < joysticks->count; i++) {
        BoundControl *control = &joysticks->controls[i];
        if (!is_on(control, device)) continue;
        ours = true;
        set_state(joysticks, i, false, 0, time_s);
        SDL_JoystickClose(control->device);
        control->device = NULL;
        control->lost = device;
    }
    if (ours)
        input_queue_add(joysticks->queue,
                        (InputEvent){.kind = INPUT_DEVICE_LOST, .time_s = time_s});
}

// Twins change places when one is unplugged, so a device stands in for any lost one of its name.
static void handle_plugging_in(Joysticks *joysticks, int index, double time_s) {
    for (int i = 0; i < joysticks->count; i++)
        if (is_on(&joysticks->controls[i], SDL_JoystickGetDeviceInstanceID(index))) return;
    DeviceId id = devices_id(index);
    const BoundControl *first = NULL;
    bool all_back = true;
    for (int i = 0; i < joysticks->count; i++) {
        BoundControl *control = &joysticks->controls[i];
        if (control->binding.kind == BIND_KEY || control->device) continue;
        bool same = !strcmp(id.name, control->binding.device.name) &&
                    (!first || first->lost == control->lost);
        if (same && attach(control, index))
            first = control;
        else
            all_back = false;
    }
    if (first && all_back)
        input_queue_add(joysticks->queue,
                        (InputEvent){.kind = INPUT_DEVICE_BACK, .time_s = time_s});
}

void joysticks_handle(Joysticks *joysticks, const SDL_Event *event, double time_s) {
    switch (event->type) {
    case SDL_JOYDEVICEADDED: handle_plugging_in(joysticks, event->jdevice.which, time_s); break;
    case SDL_JOYDEVICEREMOVED: handle_unplugging(joysticks, event->jdevice.which, time_s); break;
    case SDL_JOYAXISMOTION: handle_axis(joysticks, &event->jaxis, time_s); break;
    case SDL_JOYBUTTONDOWN:
    case SDL_JOYBUTTONUP: handle_button(joysticks, &event->jbutton, time_s); break;
    default: break;
    }
}

const char *joysticks_device_name(const Joysticks *joysticks, int binding) {
    return joysticks->controls[binding].binding.device.name;
}

const char *joysticks_passed_over(const Joysticks *joysticks) {
    return *joysticks->passed_over.name ? joysticks->passed_over.name : NULL;
}
