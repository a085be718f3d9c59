// Preloaded into plowlab, this gives it virtual joysticks. Each line of the file that
// VIRTUAL_DEVICES names is obeyed in turn, and then marked by a byte added to VIRTUAL_DEVICES_DONE:
//
//   plug NAME    unplug DEVICE    axis DEVICE INDEX POSITION    button DEVICE INDEX DOWN
#define _GNU_SOURCE 1 // NOLINT(bugprone-reserved-identifier): the C library asks for it
#include <SDL2/SDL.h>
#include <dlfcn.h>
#include <stdio.h>

enum { DEVICE_LIMIT = 16, POLLS_TO_TAKE_EFFECT = 4 };

static SDL_Joystick *devices[DEVICE_LIMIT];
static int device_count;

static void unplug(SDL_Joystick *device) {
    for (int i = 0; i < SDL_NumJoysticks(); i++)
        if (SDL_JoystickGetDeviceInstanceID(i) == SDL_JoystickInstanceID(device))
            SDL_JoystickDetachVirtual(i);
}

static void obey(char *line) {
    line[strcspn(line, "\n")] = '\0';
    char *rest = strchr(line, ' ') + 1;
    if (line[0] == 'p') {
        SDL_VirtualJoystickDesc description = {
            .version = SDL_VIRTUAL_JOYSTICK_DESC_VERSION, .naxes = 4, .nbuttons = 8, .name = rest};
        devices[device_count++] = SDL_JoystickOpen(SDL_JoystickAttachVirtualEx(&description));
        return;
    }
    SDL_Joystick *device = devices[strtol(rest, &rest, 10)];
    int index = (int)strtol(rest, &rest, 10);
    double value = strtod(rest, NULL);
    if (line[0] == 'u') unplug(device);
    if (line[0] == 'b') SDL_JoystickSetVirtualButton(device, index, value > 0);
    if (line[0] == 'a')
        SDL_JoystickSetVirtualAxis(device, index, (Sint16)(value * SDL_JOYSTICK_AXIS_MAX));
}

static SDL_bool obey_next(void) {
    static FILE *orders;
    if (!orders) orders = fopen(SDL_getenv("VIRTUAL_DEVICES"), "r");
    char line[256];
    clearerr(orders);
    if (!fgets(line, sizeof line, orders)) return SDL_FALSE;
    obey(line);
    return SDL_TRUE;
}

static void mark_done(void) {
    FILE *done = fopen(SDL_getenv("VIRTUAL_DEVICES_DONE"), "a");
    fputc('.', done);
    fclose(done);
}

int SDL_InitSubSystem(Uint32 flags) {
    int failed = ((int (*)(Uint32))dlsym(RTLD_NEXT, "SDL_InitSubSystem"))(flags);
    while (!failed && flags & SDL_INIT_JOYSTICK && obey_next()) mark_done();
    return failed;
}

int SDL_PollEvent(SDL_Event *event) {
    static int polls_left;
    int found = ((int (*)(SDL_Event *))dlsym(RTLD_NEXT, "SDL_PollEvent"))(event);
    if (found || !SDL_WasInit(SDL_INIT_JOYSTICK)) return found;
    if (polls_left && !--polls_left) mark_done();
    if (!polls_left && obey_next()) polls_left = POLLS_TO_TAKE_EFFECT;
    return 0;
}
