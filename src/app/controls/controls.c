#include "app/controls/controls.h"

#include "app/controls/page.h"
#include "base/memory.h"
#include "os/clock.h"
#include "rig/rig.h"
#include "task/task.h"

static const double PAGE_EVERY_S = 0.02;

static bool find_task(const char *name, const TaskForm **form, Error *error) {
    *form = name ? task_form_named(name) : NULL;
    if (*form || !name) return true;
    Buffer names = {0};
    for (const TaskForm *const *known = task_forms(); *known; known++)
        buffer_printf(&names, "%s%s", names.length ? ", " : "", (*known)->name);
    error_format(error, ERROR_INPUT, "--task %s is not a task. Give one of %s.", name,
                 buffer_text(&names));
    buffer_release(&names);
    return false;
}

static void forget(LearnedControls *learned, const TaskForm *form) {
    if (!form) learned->count = 0;
    for (size_t i = 0; form && i < task_form_role_count(form); i++)
        learned_forget(learned, form->roles[i].name);
}

static bool converse(ControlsWizard *wizard, Canvas *canvas, Error *error) {
    while (wizard->step != WIZARD_DONE) {
        controls_page_show(wizard, canvas);
        clock_sleep_until(clock_now_s() + PAGE_EVERY_S);
        if (!controls_wizard_listen(wizard, error)) return false;
    }
    return true;
}

static bool learn_on_screen(LearnedControls *learned, const TaskForm *form, WindowDef def,
                            Error *error) {
    def.title = "plowlab controls";
    def.drawing = WINDOW_DRAW_PIXELS;
    Window *window = window_create(&def, error);
    if (!window) return false;
    int width, height;
    window_size_px(window, &width, &height);
    ControlsWizard wizard = {0};
    Canvas *canvas = canvas_create_alone(width, height, error);
    bool done = canvas && controls_wizard_start(&wizard, window, learned, form, error) &&
                converse(&wizard, canvas, error);
    controls_wizard_release(&wizard);
    canvas_destroy(canvas);
    window_destroy(window);
    return done;
}

static void describe(const LearnedControls *learned, Findings *findings) {
    for (size_t i = 0; i < learned->count; i++) {
        Buffer words = {0};
        learned_describe(&words, &learned->controls[i]);
        findings_result(findings, "%s: %s.", learned->controls[i].role, buffer_text(&words));
        buffer_release(&words);
    }
    findings_result(findings, "%s",
                    learned->count
                        ? "These take the place of the protocol's keys in every study on this rig."
                        : "No controls are learned, so each study uses its protocol's keys.");
}

bool controls_learn(const ControlsRequest *request, Findings *findings, Error *error) {
    const TaskForm *form = NULL;
    if (!find_task(request->task, &form, error)) return false;
    if (request->show_only && request->forget)
        return FAIL(error, ERROR_INPUT, "--show changes nothing, so it cannot go with --forget.");
    Rig rig;
    char *path = rig_path(request->rig_path);
    bool done = request->show_only || request->forget
                    ? rig_open(&rig, request->rig_path, error)
                    : rig_open_to_change(&rig, request->rig_path, error);
    if (done && !request->show_only) {
        if (request->forget) forget(&rig.controls, form);
        done = (request->forget || learn_on_screen(&rig.controls, form, request->window, error)) &&
               rig_save(&rig, path, error);
        if (done) findings_message(findings, "Saved in %s.", path);
    }
    if (done) describe(&rig.controls, findings);
    rig_close(&rig);
    free(path);
    return done;
}
