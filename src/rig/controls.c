#include "rig/controls.h"

static InputBinding binding_for(Control control) {
    InputBinding binding = {BIND_KEY, control.name, control.index, control.threshold};
    if (control.kind == CONTROL_BUTTON) binding.kind = BIND_BUTTON;
    if (control.kind == CONTROL_AXIS) binding.kind = BIND_AXIS;
    return binding;
}

Input *controls_open(Window *window, const Control *controls, size_t count, bool portable,
                     Error *error) {
    InputDef def = {.portable = portable};
    for (size_t i = 0; i < count; i++) def.bindings[i] = binding_for(controls[i]);
    return input_create(window, &def, error);
}
