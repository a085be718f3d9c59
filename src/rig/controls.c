#include "rig/controls.h"

enum { APPROACH_BINDING, WITHDRAW_BINDING };

static InputBinding binding_for(Control control) {
    InputBinding binding = {BIND_KEY, control.name, control.index, control.threshold};
    if (control.kind == CONTROL_BUTTON) binding.kind = BIND_BUTTON;
    if (control.kind == CONTROL_AXIS) binding.kind = BIND_AXIS;
    return binding;
}

Input *controls_open(Window *window, Control approach, Control withdraw, bool portable,
                     Error *error) {
    InputDef def = {.portable = portable};
    def.bindings[APPROACH_BINDING] = binding_for(approach);
    def.bindings[WITHDRAW_BINDING] = binding_for(withdraw);
    return input_create(window, &def, error);
}

Direction controls_direction(const InputEvent *response) {
    return response->binding == APPROACH_BINDING ? DIRECTION_APPROACH : DIRECTION_WITHDRAW;
}

const char *controls_label(const Input *input, Direction direction) {
    return input_label(input,
                       direction == DIRECTION_APPROACH ? APPROACH_BINDING : WITHDRAW_BINDING);
}
