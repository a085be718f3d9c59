#include "rig/controls.h"

#include <string.h>

_Static_assert((int)TASK_ROLE_LIMIT <= INPUT_BINDING_LIMIT, "each role needs a binding");

static const LearnedControl *learned_in_place_of(const ControlsDef *def, const Control *control) {
    const Protocol *protocol = def->protocol;
    for (size_t role = 0; role < protocol->control_count; role++)
        if (!strcmp(protocol->controls[role].name, control->name) &&
            protocol->controls[role].threshold == control->threshold)
            return learned_find(def->learned, protocol->task.form->roles[role].name);
    return NULL;
}

static InputBinding binding_for(const ControlsDef *def, const Control *control) {
    const LearnedControl *learned = learned_in_place_of(def, control);
    if (learned) return learned_binding(learned);
    InputBinding binding = {BIND_KEY, control->name, control->index,
                            .threshold = control->threshold};
    if (control->kind == CONTROL_BUTTON) binding.kind = BIND_BUTTON;
    if (control->kind == CONTROL_AXIS) binding.kind = BIND_AXIS;
    return binding;
}

Input *controls_open(Window *window, const ControlsDef *def, Error *error) {
    InputDef input = {.count = (int)def->protocol->control_count, .portable = def->portable};
    for (int i = 0; i < input.count; i++) input.bindings[i] = binding_for(def, &def->controls[i]);
    return input_create(window, &input, error);
}

void controls_add_roles(Buffer *out, const ControlsDef *def, const Input *input) {
    for (int i = 0; i < (int)def->protocol->control_count; i++)
        buffer_printf(out, "%s%s is %s", i ? ", " : "", def->protocol->task.form->roles[i].name,
                      input_label(input, i));
}

void controls_add_devices(Buffer *out, const ControlsDef *def, const Input *input) {
    for (int i = 0; i < (int)def->protocol->control_count; i++) {
        int first = 0;
        while (strcmp(input_device_name(input, first), input_device_name(input, i)) != 0) first++;
        if (first == i) buffer_printf(out, "%s%s", i ? " and " : "", input_device_name(input, i));
    }
}

bool controls_add_guess(Buffer *out, const ControlsDef *def, const Input *input) {
    for (int i = 0; i < (int)def->protocol->control_count; i++) {
        const Control *control = &def->controls[i];
        if (control->kind == CONTROL_KEY || learned_in_place_of(def, control)) continue;
        if (input_device_passed_over(input))
            buffer_printf(out, "\"%s\" was taken, though \"%s\" has the same buttons and axes.",
                          input_device_name(input, i), input_device_passed_over(input));
        else if (control->kind == CONTROL_AXIS)
            buffer_printf(out,
                          "The resting place of %s is guessed from its first move, so press it "
                          "once before the first trial.",
                          control->name);
        else
            continue;
        return true;
    }
    return false;
}
