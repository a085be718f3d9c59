// The keys, buttons or pedals that play the task's roles.
#include <string.h>

#include "base/text.h"
#include "protocol/sections.h"

enum { HIGHEST_INDEX = 255 };

const char *const NAMED_KEYS[] = {
    "left",      "right",      "up",          "down",      "enter",      "tab",
    "backspace", "left shift", "right shift", "left ctrl", "right ctrl", "keypad 0",
    "keypad 1",  "keypad 2",   "keypad 3",    "keypad 4",  "keypad 5",   "keypad 6",
    "keypad 7",  "keypad 8",   "keypad 9",    NULL};

static bool read_device_control(Arena *arena, const Json *object, Control *control, Error *error) {
    static const char *const KEYS[] = {"button", "axis", "threshold", NULL};
    if (!json_only_keys(object, KEYS, error)) return false;
    const Json *button = json_member(object, "button"), *axis = json_member(object, "axis");
    const Json *threshold = json_member(object, "threshold");
    if (!button == !axis || (button && threshold))
        return JSON_FAIL(error, object,
                         "%s is a key, {\"button\": 0} or {\"axis\": 2, \"threshold\": 0.5}.",
                         object->key);
    *control = (Control){button ? CONTROL_BUTTON : CONTROL_AXIS, .threshold = axis ? 0.5 : 0};
    if (!json_integer(button ? button : axis, 0, HIGHEST_INDEX, &control->index, error) ||
        !json_number(threshold, -0.99, 0.99, &control->threshold, error))
        return false;
    control->name = arena_printf(arena, "%s %d", button ? "button" : "axis", control->index);
    return true;
}

static bool read_key(Arena *arena, const Json *value, Control *control, Error *error) {
    static const char *const RESERVED[] = {"", "space", "escape", "esc", NULL};
    // `control` holds the role's default. Only a role that is made for Space can have it.
    if (value->text && !strcmp(control->name, "space") && text_same_word(value->text, "space"))
        return true;
    const char *name = "";
    if (!json_label(arena, value, &name, error)) return false;
    *control = (Control){CONTROL_KEY, .name = text_lower_case(arena, name)};
    if (text_find_word(name, RESERVED) >= 0)
        return JSON_FAIL(error, value,
                         "Space moves past instructions and Escape stops the session, so %s needs "
                         "another key.",
                         value->key);
    if (text_character_count(control->name) == 1 || text_find_word(name, NAMED_KEYS) >= 0)
        return true;
    int unused;
    json_choice(value, NAMED_KEYS, &unused, error);
    Error cause = *error;
    return FAIL(error, ERROR_INPUT,
                "%s Any other key is its one character. A button is {\"button\": 0}, and a pedal "
                "{\"axis\": 2, \"threshold\": 0.5}.",
                cause.message);
}

static bool read_control(Arena *arena, const Json *value, Control *control, Error *error) {
    if (!value) return true;
    return value->type == JSON_OBJECT ? read_device_control(arena, value, control, error)
                                      : read_key(arena, value, control, error);
}

// The two ends of one axis, such as a wheel, can play two roles.
static bool clash(const Control *a, const Control *b) {
    return strcmp(a->name, b->name) == 0 && a->threshold * b->threshold >= 0;
}

bool controls_read(Protocol *protocol, Error *error) {
    const TaskForm *form = protocol->task.form;
    const char *roles[TASK_ROLE_LIMIT + 1] = {0};
    Control *controls = protocol->controls;
    protocol->control_count = task_form_role_count(form);
    for (size_t i = 0; i < protocol->control_count; i++) {
        roles[i] = form->roles[i].name;
        controls[i] = (Control){CONTROL_KEY, .name = form->roles[i].key};
    }
    const Json *object = json_member(protocol->source, "keys");
    if (!object) return true;
    if (!json_only_keys(object, roles, error)) return false;
    for (size_t i = 0; roles[i]; i++) {
        if (!read_control(&protocol->arena, json_member(object, roles[i]), &controls[i], error))
            return false;
        for (size_t earlier = 0; earlier < i; earlier++)
            if (clash(&controls[earlier], &controls[i]))
                return JSON_FAIL(error, object, "%s and %s are both \"%s\". Give each its own.",
                                 roles[earlier], roles[i], controls[i].name);
    }
    return true;
}
