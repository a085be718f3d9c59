// The steps by which a task's controls are learned.
#pragma once

#include "app/text_entry.h"
#include "platform/learner.h"
#include "protocol/task_form.h"
#include "rig/learned.h"

typedef enum {
    WIZARD_TASK,
    WIZARD_WAKE, // a device tells where its axes rest only once it has been touched
    WIZARD_PRESS,
    WIZARD_NAME,
    WIZARD_TRY,
    WIZARD_DONE,
} WizardStep;

typedef struct {
    WizardStep step;
    Window *window;
    Learner *learner;
    int device_count;
    LearnedControls *learned;
    const TaskForm *form;
    size_t role;
    LearnedControl found; // in WIZARD_NAME
    TextEntry name;
    Error problem;
    // In WIZARD_TRY, the learned controls are read just as a session would read them.
    Input *input;
    size_t roles_of_bindings[TASK_ROLE_LIMIT];
    double levels[TASK_ROLE_LIMIT];
    bool pressed[TASK_ROLE_LIMIT];
} ControlsWizard;

// `form` is NULL to ask for it.
bool controls_wizard_start(ControlsWizard *wizard, Window *window, LearnedControls *learned,
                           const TaskForm *form, Error *error);
void controls_wizard_release(ControlsWizard *wizard);
// Takes all that has happened. It fails only when it is stopped.
bool controls_wizard_listen(ControlsWizard *wizard, Error *error);
