// The subject's two responses, stamped apart from the drawing, in one stream with the window's
// events. While an Input exists, it takes the place of window_next_event.
#pragma once

#include "platform/window.h"

enum { INPUT_BINDING_COUNT = 2 };

typedef struct {
    enum { BIND_KEY, BIND_BUTTON, BIND_AXIS } kind;
    const char *key;  // "a", "é", "left", "keypad 1"
    int index;        // of a joystick's button or axis
    double threshold; // an axis responds on passing this, away from where it rested at the start
} InputBinding;

typedef struct {
    InputBinding bindings[INPUT_BINDING_COUNT];
    bool portable; // read keys through SDL even where X11 has a more exact way
} InputDef;

typedef struct {
    enum { INPUT_RESPONSE, INPUT_WINDOW, INPUT_DEVICE_LOST, INPUT_DEVICE_BACK } kind;
    double time_s;      // on os/clock.h
    int binding;        // INPUT_RESPONSE: which one went down. Holding it gives no more.
    WindowEvent window; // INPUT_WINDOW; response keys show up here too
} InputEvent;

typedef struct Input Input;

// Fails if the keyboard lacks a key, or no joystick has the buttons and axes.
Input *input_create(Window *window, const InputDef *def, Error *error);
void input_destroy(Input *input);

bool input_next(Input *input, InputEvent *event);
// Calls `work`, which may draw and call input_next, and returns when it does. SDL can be polled
// only from the window's own thread, so where responses come through SDL, that thread does nothing
// else and `work` gets another. Outside this call, such responses are stamped by input_next.
void input_attend(Input *input, void (*work)(void *context), void *context);

// What to call a binding in the instructions: "A", or "Ф (A)" on a Russian keyboard.
const char *input_label(const Input *input, int binding);
const char *input_method(const Input *input);
