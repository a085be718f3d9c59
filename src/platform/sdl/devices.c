#include "platform/sdl/devices.h"

#include "platform/sdl/names.h"

bool devices_start(Error *error) {
    // Or a pedal let go while another window has the focus would seem to be held still.
    SDL_SetHint(SDL_HINT_JOYSTICK_ALLOW_BACKGROUND_EVENTS, "1");
    return SDL_InitSubSystem(SDL_INIT_JOYSTICK) == 0 ||
           FAIL(error, ERROR_FAILED, "cannot look for joysticks: %s", SDL_GetError());
}

void devices_stop(void) {
    SDL_QuitSubSystem(SDL_INIT_JOYSTICK);
}

DeviceId devices_id(int index) {
    DeviceId id = {0};
    copy_device_name(id.name, sizeof id.name, SDL_JoystickNameForIndex(index));
    for (int i = 0; i < index; i++) {
        char earlier[DEVICE_NAME_SIZE];
        copy_device_name(earlier, sizeof earlier, SDL_JoystickNameForIndex(i));
        id.twin += !strcmp(earlier, id.name);
    }
    return id;
}

int devices_find(const DeviceId *id) {
    for (int i = 0; i < SDL_NumJoysticks(); i++) {
        DeviceId found = devices_id(i);
        if (!strcmp(found.name, id->name) && found.twin == id->twin) return i;
    }
    return -1;
}

double devices_axis_position(Sint16 value) {
    return SDL_max(-1, value / (double)SDL_JOYSTICK_AXIS_MAX);
}
