// The subject's controls, stamped apart from the drawing, in one stream with the window's events.
// While an Input exists, it takes the place of window_next_event.
#pragma once

#include "platform/window.h"

enum { INPUT_BINDING_LIMIT = 8, DEVICE_NAME_SIZE = 128 };

typedef struct {
    char name[DEVICE_NAME_SIZE]; // empty for the first device that fits
    int twin;                    // which of those with this name, from 0
} DeviceId;

typedef struct {
    enum { BIND_KEY, BIND_BUTTON, BIND_AXIS } kind;
    const char *key;  // "a", "é", "left", "space", "keypad 1". A digit answers on the keypad too.
    int index;        // of a joystick's button or axis
    double threshold; // an axis, from -1 to 1, is pressed on passing this away from its rest
    // The ends of an axis's travel. If they are equal, its rest is found from its first report.
    double rest, full;
    DeviceId device;
    const char *label; // for the instructions; NULL for one that is made up
} InputBinding;

typedef struct {
    InputBinding bindings[INPUT_BINDING_LIMIT];
    int count;
    bool portable; // read keys through SDL even where the desktop has a more exact way
} InputDef;

typedef enum {
    INPUT_RESPONSE, // a control went down. Holding it gives no more.
    INPUT_RELEASE,
    INPUT_MOVE, // an axis moved, and was neither pressed nor released by that
    INPUT_WINDOW,
    INPUT_DEVICE_LOST, // its controls have been released
    INPUT_DEVICE_BACK, // every device is
} InputEventKind;

typedef struct {
    InputEventKind kind;
    double time_s;      // on os/clock.h
    int binding;        // of the first three kinds
    double level;       // and how far down it now is: 0 at rest, 1 when fully pressed
    WindowEvent window; // INPUT_WINDOW; bound keys show up here too
} InputEvent;

// Hears each press, release and move of a control at once, on the thread that stamps it. It must be
// quick.
typedef struct {
    void (*hear)(void *context, const InputEvent *event);
    void *context;
} InputTap;

typedef struct Input Input;

// Fails if the keyboard lacks a key, or a device is missing.
Input *input_create(Window *window, const InputDef *def, Error *error);
void input_destroy(Input *input);

bool input_next(Input *input, InputEvent *event);
void input_tap(Input *input, InputTap tap); // {0} takes it away
// Calls `work`, which may draw and call input_next, and returns when it does. SDL can be polled
// only from the window's own thread, so where responses come through SDL, that thread does nothing
// else and `work` gets another. Outside this call, such responses are stamped by input_next.
void input_attend(Input *input, void (*work)(void *context), void *context);

// What to call a binding in the instructions: "A", or "Ф (A)" on a Russian keyboard.
const char *input_label(const Input *input, int binding);
const char *input_device_name(const Input *input, int binding); // "keyboard" for a key
// A device that fits the bindings as well as the one that was taken, or NULL.
const char *input_device_passed_over(const Input *input);
const char *input_method(const Input *input);
