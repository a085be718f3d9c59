// A task's controls, on a real keyboard, button box or pedals. Each is the binding of its role's
// number.
#pragma once

#include "base/findings.h"
#include "protocol/protocol.h"
#include "rig/learned.h"

typedef struct {
    const Protocol *protocol;
    const Control *controls; // the protocol's, in this subject's order
    // One of these takes the place of whatever the protocol gives its role, and so is
    // counterbalanced as that would be.
    const LearnedControls *learned;
    bool portable;
} ControlsDef;

Input *controls_open(Window *window, const ControlsDef *def, Error *error);
void controls_add_roles(Buffer *out, const ControlsDef *def, const Input *input); // approach A, ...
void controls_add_devices(Buffer *out, const ControlsDef *def, const Input *input); // each once
// Says what had to be guessed, if anything did. `plowlab controls` is the cure.
bool controls_add_guess(Buffer *out, const ControlsDef *def, const Input *input);
