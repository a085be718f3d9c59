#include "app/controls/wizard.h"

#include <stdio.h>
#include <string.h>

#include "task/task.h"

bool controls_wizard_start(ControlsWizard *wizard, Window *window, LearnedControls *learned,
                           const TaskForm *form, Error *error) {
    *wizard = (ControlsWizard){form ? WIZARD_WAKE : WIZARD_TASK, window, learner_create(error),
                               .learned = learned, .form = form};
    return wizard->learner != NULL;
}

void controls_wizard_release(ControlsWizard *wizard) {
    input_destroy(wizard->input);
    learner_destroy(wizard->learner);
}

static void begin_trying(ControlsWizard *wizard) {
    InputDef def = {.portable = true};
    for (size_t role = 0; role < task_form_role_count(wizard->form); role++) {
        const LearnedControl *control =
            learned_find(wizard->learned, wizard->form->roles[role].name);
        wizard->levels[role] = 0;
        wizard->pressed[role] = false;
        if (!control) continue;
        wizard->roles_of_bindings[def.count] = role;
        def.bindings[def.count++] = learned_binding(control);
    }
    wizard->step = WIZARD_TRY;
    wizard->input = input_create(wizard->window, &def, &wizard->problem);
}

// The one past the last is for trying them all.
static void go_to_role(ControlsWizard *wizard, size_t role) {
    input_destroy(wizard->input);
    wizard->input = NULL;
    wizard->problem = (Error){0};
    wizard->role = role;
    wizard->step = WIZARD_PRESS;
    window_accept_text(wizard->window, false);
    learner_listen(wizard->learner);
    if (role == task_form_role_count(wizard->form)) begin_trying(wizard);
}

static void take_found(ControlsWizard *wizard, InputBinding binding) {
    LearnedControl *found = &wizard->found;
    *found = (LearnedControl){.binding = binding};
    snprintf(found->role, sizeof found->role, "%s", wizard->form->roles[wizard->role].name);
    learner_listen(wizard->learner);
    for (size_t role = 0; role < wizard->role; role++) {
        const LearnedControl *other = learned_find(wizard->learned, wizard->form->roles[role].name);
        if (!other || !learned_are_one(other, found)) continue;
        error_format(&wizard->problem, ERROR_INPUT, "That one is already %s. Press another.",
                     other->role);
        return;
    }
    wizard->problem = (Error){0};
    wizard->name = (TextEntry){0};
    wizard->step = WIZARD_NAME;
    window_accept_text(wizard->window, true);
}

static void accept_name(ControlsWizard *wizard) {
    LearnedControl *found = &wizard->found;
    size_t length = strlen(wizard->name.text);
    if (length >= sizeof found->label) {
        error_format(&wizard->problem, ERROR_INPUT, "That name is too long.");
        return;
    }
    memcpy(found->label, wizard->name.text, length + 1);
    // A later role may still have this control from before.
    for (size_t role = wizard->role + 1; role < task_form_role_count(wizard->form); role++) {
        const char *name = wizard->form->roles[role].name;
        const LearnedControl *other = learned_find(wizard->learned, name);
        if (other && learned_are_one(other, found)) learned_forget(wizard->learned, name);
    }
    learned_set(wizard->learned, found);
    go_to_role(wizard, wizard->role + 1);
}

static void choose_task(ControlsWizard *wizard, const WindowEvent *event) {
    for (int i = 0; task_forms()[i]; i++)
        if (event_is_key(event, (char[]){(char)('1' + i), '\0'})) wizard->form = task_forms()[i];
    if (wizard->form) wizard->step = WIZARD_WAKE;
}

static void go_back(ControlsWizard *wizard) {
    if (wizard->step == WIZARD_NAME) {
        go_to_role(wizard, wizard->role);
    } else if (wizard->step == WIZARD_WAKE) {
        wizard->form = NULL;
        wizard->step = WIZARD_TASK;
    } else if (wizard->role > 0) {
        go_to_role(wizard, wizard->role - 1);
    } else {
        wizard->step = WIZARD_WAKE;
    }
}

static void handle(ControlsWizard *wizard, const WindowEvent *event) {
    bool space = event_is_key(event, "space") && !event->repeat;
    if (wizard->step == WIZARD_TASK) {
        choose_task(wizard, event);
    } else if (event_is_key(event, "pageup")) {
        go_back(wizard);
    } else if (wizard->step == WIZARD_WAKE && space) {
        learner_note_rest(wizard->learner);
        go_to_role(wizard, 0);
    } else if (wizard->step == WIZARD_PRESS && (space || event_is_key(event, "delete"))) {
        if (!space) learned_forget(wizard->learned, wizard->form->roles[wizard->role].name);
        go_to_role(wizard, wizard->role + 1);
    } else if (wizard->step == WIZARD_NAME) {
        text_entry_handle(&wizard->name, event);
        if (event_is_enter(event)) accept_name(wizard);
    } else if (wizard->step == WIZARD_TRY && event_is_enter(event)) {
        wizard->step = WIZARD_DONE;
    }
}

static bool next_window_event(ControlsWizard *wizard, WindowEvent *window) {
    if (!wizard->input) return window_next_event(wizard->window, window);
    for (InputEvent event; input_next(wizard->input, &event);) {
        *window = event.window;
        if (event.kind == INPUT_WINDOW) return true;
        if (event.kind == INPUT_DEVICE_LOST || event.kind == INPUT_DEVICE_BACK) continue;
        size_t role = wizard->roles_of_bindings[event.binding];
        wizard->levels[role] = event.level;
        if (event.kind != INPUT_MOVE) wizard->pressed[role] = event.kind == INPUT_RESPONSE;
    }
    return false;
}

bool controls_wizard_listen(ControlsWizard *wizard, Error *error) {
    for (WindowEvent event; wizard->step != WIZARD_DONE && next_window_event(wizard, &event);) {
        if (event.kind == WINDOW_QUIT || event_is_key(&event, "escape"))
            return FAIL(error, ERROR_FAILED,
                        "Learning the controls was stopped. Nothing was changed.");
        handle(wizard, &event);
    }
    wizard->device_count = learner_open_devices(wizard->learner);
    InputBinding binding;
    if (wizard->step == WIZARD_PRESS && learner_found(wizard->learner, &binding))
        take_found(wizard, binding);
    return true;
}
