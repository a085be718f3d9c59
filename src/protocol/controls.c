// The keys, buttons or pedals that give the two answers.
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

bool controls_read(Protocol *protocol, Error *error) {
    static const char *const KEYS[] = {"approach", "withdraw", NULL};
    Control *approach = &protocol->approach, *withdraw = &protocol->withdraw;
    *approach = (Control){CONTROL_KEY, .name = "a"};
    *withdraw = (Control){CONTROL_KEY, .name = "w"};
    const Json *object = json_member(protocol->source, "keys");
    if (!object) return true;
    if (!json_only_keys(object, KEYS, error) ||
        !read_control(&protocol->arena, json_member(object, "approach"), approach, error) ||
        !read_control(&protocol->arena, json_member(object, "withdraw"), withdraw, error))
        return false;
    // The two ends of one axis, such as a wheel, can give the two answers.
    if (strcmp(approach->name, withdraw->name) != 0 ||
        approach->threshold * withdraw->threshold < 0)
        return true;
    return JSON_FAIL(error, object, "approach and withdraw are both \"%s\". Give each its own.",
                     approach->name);
}
