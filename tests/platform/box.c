#include "box.h"

SDL_Joystick *plug_in(const char *name) {
    SDL_VirtualJoystickDesc description = {
        .version = SDL_VIRTUAL_JOYSTICK_DESC_VERSION, .naxes = 10, .nbuttons = 40, .name = name};
    SDL_Joystick *device = SDL_JoystickOpen(SDL_JoystickAttachVirtualEx(&description));
    assert_non_null(device);
    return device;
}

void unplug(SDL_Joystick *device) {
    int index = 0;
    while (SDL_JoystickGetDeviceInstanceID(index) != SDL_JoystickInstanceID(device)) index++;
    SDL_JoystickClose(device);
    assert_int_equal(SDL_JoystickDetachVirtual(index), 0);
}

void set_axis(SDL_Joystick *device, int axis, double position) {
    SDL_JoystickSetVirtualAxis(device, axis, (Sint16)(position * SDL_JOYSTICK_AXIS_MAX));
}

Box box_open(void) {
    Error error;
    WindowDef def = {.kind = WINDOW_OFFSCREEN, .drawing = WINDOW_DRAW_PIXELS};
    Box box = {.window = window_create(&def, &error)};
    assert_ok(box.window, &error);
    assert_int_equal(SDL_InitSubSystem(SDL_INIT_JOYSTICK), 0);
    box.device = plug_in("Box");
    return box;
}

void box_close(Box *box) {
    input_destroy(box->input);
    unplug(box->device);
    SDL_QuitSubSystem(SDL_INIT_JOYSTICK);
    window_destroy(box->window);
}
