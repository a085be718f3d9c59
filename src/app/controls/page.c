#include "app/controls/page.h"

#include <math.h>

#include "task/task.h"

#define BACK_OR_STOP KEY_CAP("Page Up") " goes back.   " KEY_CAP("Esc") " stops."

static const Ink GROUND = {24, 27, 32, 255}, WORDS = {225, 228, 232, 255},
                 FAINT = {150, 156, 165, 255}, TROUGH = {52, 57, 66, 255},
                 LEVEL = {90, 140, 215, 255}, PRESSED = {110, 205, 130, 255},
                 PROBLEM = {255, 140, 110, 255};

typedef struct {
    Canvas *canvas;
    float left, width, em; // of the column of text
    float y;               // where the next line goes
} PageColumn;

static void add_text(PageColumn *column, float size_em, Ink ink, const char *text) {
    TextStyle style = {
        .size_px = size_em * column->em, .ink = ink, .wrap_px = column->width, .bold = size_em > 1};
    column->y +=
        canvas_text(column->canvas, column->left, column->y, style, text) + 0.6f * column->em;
}

static void add_tasks(PageColumn *column) {
    for (int i = 0; task_forms()[i]; i++) {
        const TaskForm *form = task_forms()[i];
        Buffer line = {0};
        buffer_printf(&line, KEY_CAP("%d") "  %s:", i + 1, form->name);
        for (size_t role = 0; role < task_form_role_count(form); role++)
            buffer_printf(&line, "%s %s", role ? "," : "", form->roles[role].name);
        add_text(column, 1, WORDS, buffer_text(&line));
        buffer_release(&line);
    }
}

static void add_devices(Buffer *body, const ControlsWizard *wizard) {
    buffer_add(body,
               "Press each pedal once, and turn the wheel both ways. Then take your hands and "
               "feet off, with the wheel straight.\n\n");
    if (!wizard->device_count)
        buffer_add(body,
                   "No wheel, pedals, gamepad or button box is found. Plug one in, and check "
                   "that this user may read it. One that types like a keyboard needs no learning: "
                   "name its keys in the protocol.");
    for (int i = 0; i < wizard->device_count; i++)
        buffer_printf(body, "%s%s",
                      i ? ", " : "Plugged in: ", learner_device(wizard->learner, i).name);
}

static void add_present_control(Buffer *out, const ControlsWizard *wizard, size_t role) {
    const LearnedControl *control = learned_find(wizard->learned, wizard->form->roles[role].name);
    if (control)
        learned_describe(out, control);
    else
        buffer_add(out, "the protocol's key");
}

// Returns the line that names the keys.
static const char *word_step(const ControlsWizard *wizard, Buffer *heading, Buffer *body) {
    switch (wizard->step) {
    case WIZARD_TASK:
        buffer_add(heading, "Which task are the controls for?");
        return "Press its number.   " KEY_CAP("Esc") " stops.";
    case WIZARD_WAKE:
        buffer_add(heading, "Wake the devices");
        add_devices(body, wizard);
        return KEY_CAP("Space") " goes on.   " BACK_OR_STOP;
    case WIZARD_PRESS:
        buffer_printf(heading, "Control %zu of %zu: %s", wizard->role + 1,
                      task_form_role_count(wizard->form), wizard->form->roles[wizard->role].name);
        buffer_add(body,
                   "Press it as far as it goes, and let go. Turn a wheel to its stop, and back "
                   "to straight.\n\nIt is now ");
        add_present_control(body, wizard, wizard->role);
        buffer_add_char(body, '.');
        return KEY_CAP("Space") " keeps that.   " KEY_CAP(
            "Delete") " uses the key.   " BACK_OR_STOP;
    case WIZARD_NAME:
        buffer_printf(heading, "Found %s", wizard->found.role);
        buffer_add(body, "It is ");
        learned_describe(body, &wizard->found);
        buffer_printf(body,
                      ".\n\nType what the subject's instructions should call it, such as \"the "
                      "left pedal\", or leave this empty.\n\n%s_",
                      wizard->name.text);
        return KEY_CAP("Enter") " accepts.   " BACK_OR_STOP;
    default:
        buffer_add(heading, "Try them");
        buffer_add(body, "Each bar should be empty at rest, and turn green when it is pressed.");
        return KEY_CAP("Enter") " saves.   " BACK_OR_STOP;
    }
}

static void add_bars(PageColumn *column, const ControlsWizard *wizard) {
    float em = column->em;
    for (size_t role = 0; role < task_form_role_count(wizard->form); role++) {
        const char *name = wizard->form->roles[role].name;
        canvas_text(column->canvas, column->left, column->y,
                    (TextStyle){.size_px = em, .ink = WORDS}, name);
        CanvasBox bar = {column->left + 6 * em, column->y + 0.2f * em, 8 * em, 0.9f * em};
        if (learned_find(wizard->learned, name))
            canvas_rect(column->canvas, bar.x, bar.y, bar.width, bar.height, TROUGH);
        canvas_rect(column->canvas, bar.x, bar.y, bar.width * (float)wizard->levels[role],
                    bar.height, wizard->pressed[role] ? PRESSED : LEVEL);
        Buffer words = {0};
        add_present_control(&words, wizard, role);
        TextStyle style = {.size_px = 0.8f * em, .ink = FAINT, .wrap_px = column->width - 15 * em};
        canvas_text_cut(column->canvas, column->left + 15 * em, column->y + 0.15f * em, style,
                        buffer_text(&words));
        buffer_release(&words);
        column->y += 1.8f * em;
    }
}

void controls_page_show(const ControlsWizard *wizard, Canvas *canvas) {
    int width_px, height_px;
    window_size_px(wizard->window, &width_px, &height_px);
    float width = (float)width_px, height = (float)height_px, em = fminf(height / 28, width / 48);
    PageColumn column = {canvas, width / 2 - 21 * em, 42 * em, em, 0.12f * height};
    canvas_rect(canvas, 0, 0, width, height, GROUND);
    Buffer heading = {0}, body = {0};
    const char *keys = word_step(wizard, &heading, &body);
    add_text(&column, 1.5f, WORDS, buffer_text(&heading));
    if (body.length) add_text(&column, 1, WORDS, buffer_text(&body));
    if (wizard->step == WIZARD_TASK) add_tasks(&column);
    if (wizard->step == WIZARD_TRY) add_bars(&column, wizard);
    add_text(&column, 1, PROBLEM, wizard->problem.message);
    column.y = height - 3 * em;
    add_text(&column, 0.85f, FAINT, keys);
    buffer_release(&heading);
    buffer_release(&body);
    canvas_flush_onto_pixels(canvas, window_pixels(wizard->window));
    window_swap(wizard->window);
}
