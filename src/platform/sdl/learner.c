#include "platform/learner.h"

#include <math.h>

#include "base/memory.h"
#include "platform/sdl/devices.h"

// Of an axis's range of 2, by judgement: less travel than this is a nudge or noise, and this near
// to its rest it has been let go.
static const double LEAST_TRAVEL = 0.3, LET_GO_WITHIN = 0.1;

typedef struct {
    bool reported;
    double position, rest, farthest;
} HeardAxis;

typedef struct {
    SDL_Joystick *handle;
    DeviceId id;
    HeardAxis *axes;
    int axis_count;
    int pressed_button, released_button; // or -1
} HeardDevice;

struct Learner {
    HeardDevice *devices;
    size_t count, capacity;
};

static HeardDevice *find(const Learner *learner, SDL_JoystickID instance) {
    for (size_t i = 0; i < learner->count; i++)
        if (SDL_JoystickInstanceID(learner->devices[i].handle) == instance)
            return &learner->devices[i];
    return NULL;
}

static double travel(const HeardAxis *axis) {
    return fabs(axis->farthest - axis->rest);
}

static void hear_axis(HeardAxis *axis, double position) {
    if (position == axis->position) return;
    // What it read before its first report means nothing.
    if (!axis->reported) axis->rest = axis->farthest = position;
    axis->reported = true;
    axis->position = position;
    if (fabs(position - axis->rest) > travel(axis)) axis->farthest = position;
}

static int hear(void *context, SDL_Event *event) {
    bool moved = event->type == SDL_JOYAXISMOTION, down = event->type == SDL_JOYBUTTONDOWN;
    if (!moved && !down && event->type != SDL_JOYBUTTONUP) return 0;
    HeardDevice *device = find(context, moved ? event->jaxis.which : event->jbutton.which);
    if (!device) return 0;
    if (moved && event->jaxis.axis < device->axis_count)
        hear_axis(&device->axes[event->jaxis.axis], devices_axis_position(event->jaxis.value));
    else if (down)
        device->pressed_button = event->jbutton.button;
    else if (!moved && device->pressed_button == event->jbutton.button)
        device->released_button = device->pressed_button;
    return 0;
}

Learner *learner_create(Error *error) {
    if (!devices_start(error)) return NULL;
    Learner *learner = NEW(Learner, 1);
    SDL_AddEventWatch(hear, learner);
    return learner;
}

static void close_device(HeardDevice *device) {
    SDL_JoystickClose(device->handle);
    free(device->axes);
}

void learner_destroy(Learner *learner) {
    if (!learner) return;
    SDL_DelEventWatch(hear, learner);
    for (size_t i = 0; i < learner->count; i++) close_device(&learner->devices[i]);
    devices_stop();
    free(learner->devices);
    free(learner);
}

static void open_device(Learner *learner, int index) {
    HeardDevice device = {SDL_JoystickOpen(index), devices_id(index), .pressed_button = -1,
                          .released_button = -1};
    if (!device.handle) return;
    SDL_JoystickUpdate();
    device.axis_count = SDL_max(0, SDL_JoystickNumAxes(device.handle));
    device.axes = NEW(HeardAxis, (size_t)device.axis_count + 1);
    for (int i = 0; i < device.axis_count; i++)
        device.axes[i].position = devices_axis_position(SDL_JoystickGetAxis(device.handle, i));
    RESERVE(learner->devices, learner->capacity, learner->count + 1);
    learner->devices[learner->count++] = device;
}

int learner_open_devices(Learner *learner) {
    for (size_t i = learner->count; i-- > 0;) {
        if (SDL_JoystickGetAttached(learner->devices[i].handle)) continue;
        close_device(&learner->devices[i]);
        learner->devices[i] = learner->devices[--learner->count];
    }
    for (int i = 0; i < SDL_NumJoysticks(); i++) {
        HeardDevice *known = find(learner, SDL_JoystickGetDeviceInstanceID(i));
        if (known)
            known->id = devices_id(i); // its twin may have gone
        else
            open_device(learner, i);
    }
    return (int)learner->count;
}

DeviceId learner_device(const Learner *learner, int index) {
    return learner->devices[index].id;
}

void learner_note_rest(Learner *learner) {
    for (size_t i = 0; i < learner->count; i++)
        for (int j = 0; j < learner->devices[i].axis_count; j++)
            learner->devices[i].axes[j].rest = learner->devices[i].axes[j].position;
    learner_listen(learner);
}

void learner_listen(Learner *learner) {
    for (size_t i = 0; i < learner->count; i++) {
        HeardDevice *device = &learner->devices[i];
        device->pressed_button = device->released_button = -1;
        for (int j = 0; j < device->axis_count; j++)
            device->axes[j].farthest = device->axes[j].rest;
    }
}

// A gamepad's trigger may be a button too, so the axis that went farthest comes before any button.
bool learner_found(const Learner *learner, InputBinding *binding) {
    double most = LEAST_TRAVEL;
    bool moved = false, found = false;
    for (size_t i = 0; i < learner->count; i++) {
        const HeardDevice *device = &learner->devices[i];
        for (int j = 0; j < device->axis_count; j++) {
            const HeardAxis *axis = &device->axes[j];
            if (travel(axis) < most) continue;
            most = travel(axis);
            moved = true;
            found = fabs(axis->position - axis->rest) < LET_GO_WITHIN;
            // A wheel is never left quite straight, and knows its own middle better.
            double rest = fabs(axis->rest) < LET_GO_WITHIN ? 0 : axis->rest;
            *binding = (InputBinding){BIND_AXIS, .index = j, .rest = rest, .full = axis->farthest,
                                      .device = device->id};
        }
        if (moved || device->released_button < 0) continue;
        found = true;
        *binding =
            (InputBinding){BIND_BUTTON, .index = device->released_button, .device = device->id};
    }
    return found;
}
