#include "rig/controls.h"

_Static_assert((int)TASK_ROLE_LIMIT <= INPUT_BINDING_LIMIT, "each role needs a binding");

static InputBinding binding_for(Control control) {
    InputBinding binding = {BIND_KEY, control.name, control.index, .threshold = control.threshold};
    if (control.kind == CONTROL_BUTTON) binding.kind = BIND_BUTTON;
    if (control.kind == CONTROL_AXIS) binding.kind = BIND_AXIS;
    return binding;
}

Input *controls_open(Window *window, const Control *controls, size_t count, bool portable,
                     Error *error) {
    InputDef def = {.count = (int)count, .portable = portable};
    for (size_t i = 0; i < count; i++) def.bindings[i] = binding_for(controls[i]);
    return input_create(window, &def, error);
}
