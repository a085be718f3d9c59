// The passes, and which control an event goes to.
#include "front/start/ui/ui.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "app/text_entry.h"
#include "base/memory.h"
#include "os/clock.h"

static const double MOVING_WAIT_S = 0.08, IDLE_WAIT_S = 5;

bool ui_open(Ui *ui, Error *error) {
    ui->window = window_create(&(WindowDef){.kind = WINDOW_DIALOG,
                                            .title = "plowlab start",
                                            .width = UI_WIDTH,
                                            .height = UI_HEIGHT,
                                            .show_cursor = true,
                                            .drawing = WINDOW_DRAW_PIXELS},
                               error);
    if (!ui->window) return false;
    int width, height;
    window_size_px(ui->window, &width, &height);
    ui->scale = fminf((float)width / UI_WIDTH, (float)height / UI_HEIGHT);
    ui->canvas = canvas_create_alone(width, height, error);
    ui->pointer = (CanvasPoint){-1, -1};
    window_accept_text(ui->window, true);
    return ui->canvas != NULL;
}

void ui_close(Ui *ui) {
    canvas_destroy(ui->canvas);
    window_destroy(ui->window);
    free(ui->order);
    buffer_release(&ui->words);
    buffer_release(&ui->told);
    *ui = (Ui){.narrator = ui->narrator,
               .closed = ui->closed,
               .focus = ui->focus,
               .by_keyboard = ui->by_keyboard};
}

// Arrows that the control in focus did not want do as Tab does.
static void move_focus(Ui *ui) {
    bool shift = ui->event.shift, tab = ui_take_key(ui, "tab");
    bool back = (tab && shift) || ui_take_key(ui, "left") || ui_take_key(ui, "up");
    bool on = (tab && !shift) || ui_take_key(ui, "right") || ui_take_key(ui, "down");
    size_t at = 0, count = ui->order_count;
    if (!count || (!back && !on)) return;
    while (at < count && ui->order[at] != ui->focus) at++;
    if (at == count && !tab) return;
    ui->focus = ui->order[at == count ? 0 : (at + (on ? 1 : count - 1)) % count];
}

static void present(Ui *ui) {
    canvas_flush_onto_pixels(ui->canvas, window_pixels(ui->window));
    window_swap(ui->window);
    if (!ui->narrator || !strcmp(buffer_text(&ui->words), buffer_text(&ui->told))) return;
    findings_result(ui->narrator, "The window shows:\n%s", buffer_text(&ui->words));
    buffer_clear(&ui->told);
    buffer_add(&ui->told, buffer_text(&ui->words));
}

static void end_pass(Ui *ui) {
    ui->inert = false;
    if (ui->pass == PASS_PAINT) present(ui);
    if (ui->pass != PASS_EVENT) return;
    move_focus(ui);
    if (ui->event.kind == WINDOW_MOUSE_UP || ui->event.kind == WINDOW_FOCUS_LOST) ui->pressed = 0;
}

static void note_event(Ui *ui) {
    const WindowEvent *event = &ui->event;
    bool pointed = event->kind == WINDOW_MOUSE_MOVE || event->kind == WINDOW_MOUSE_DOWN ||
                   event->kind == WINDOW_MOUSE_UP;
    if (pointed)
        ui->pointer = (CanvasPoint){(float)event->x_px / ui->scale, (float)event->y_px / ui->scale};
    if (pointed || event->kind == WINDOW_KEY_DOWN) ui->by_keyboard = !pointed;
    ui->came_to_front |= event->kind == WINDOW_FOCUS_GAINED;
    ui->closed |= event->kind == WINDOW_QUIT || (event->ctrl && event_is_key(event, "q"));
    ui->has_event = clock_now_s() >= ui->deaf_until_s;
}

bool ui_next_pass(Ui *ui) {
    if (ui->closed) return false;
    end_pass(ui);
    if (ui->pass == PASS_PAINT) window_wait(ui->window, ui->moving ? MOVING_WAIT_S : IDLE_WAIT_S);
    ui->has_event = ui->moving = false;
    ui->pass = window_next_event(ui->window, &ui->event) ? PASS_EVENT : PASS_PAINT;
    if (ui->pass == PASS_EVENT) note_event(ui);
    ui->order_count = 0;
    *ui->hint = '\0';
    buffer_clear(&ui->words);
    ui_clip(ui, NULL);
    return !ui->closed;
}

void ui_repaint(Ui *ui) {
    end_pass(ui);
    ui->pass = PASS_NONE;
}

ControlId ui_id(const char *name) {
    uint32_t hash = 2166136261U; // FNV-1a
    for (; *name; name++) hash = (hash ^ (uint8_t)*name) * 16777619U;
    return hash;
}

void ui_focus(Ui *ui, const char *name) {
    ui->focus = ui_id(name);
}

static bool take_if(Ui *ui, bool wanted) {
    if (!wanted || !ui->has_event || ui->inert) return false;
    ui->has_event = false;
    return true;
}

bool ui_take_key(Ui *ui, const char *key) {
    return take_if(ui, event_is_key(&ui->event, key));
}

bool ui_take_enter(Ui *ui) {
    return take_if(ui, event_is_enter(&ui->event));
}

bool ui_pointer_in(const Ui *ui, CanvasBox box) {
    return !ui->inert && canvas_box_holds(box, ui->pointer) &&
           canvas_box_holds(ui->clip, ui->pointer);
}

static bool is_click(const Ui *ui, WindowEventKind kind) {
    return ui->has_event && ui->event.kind == kind && ui->event.button == 1;
}

Touch ui_focusable(Ui *ui, const char *name, CanvasBox box, const char *hint) {
    if (ui->inert) return (Touch){0};
    ControlId id = ui_id(name);
    RESERVE(ui->order, ui->order_capacity, ui->order_count + 1);
    ui->order[ui->order_count++] = id;
    bool hovered = ui_pointer_in(ui, box);
    if (hovered && is_click(ui, WINDOW_MOUSE_DOWN)) ui->focus = ui->pressed = id;
    Touch touch = {.hovered = hovered, .focused = ui->focus == id};
    if (hint && (ui->by_keyboard ? touch.focused : hovered))
        snprintf(ui->hint, sizeof ui->hint, "%s", hint);
    return touch;
}

// Space acts as it comes up, or its character would be typed into whatever it opened.
Touch ui_pressable(Ui *ui, const char *name, CanvasBox box, const char *hint) {
    Touch touch = ui_focusable(ui, name, box, hint);
    if (!touch.focused) return touch;
    if (!ui->event.repeat && ui_take_key(ui, "space")) ui->pressed = ui->focus;
    bool space_up = ui->event.kind == WINDOW_KEY_UP && !strcmp(ui->event.key, "space");
    bool let_go = space_up || (touch.hovered && is_click(ui, WINDOW_MOUSE_UP));
    touch.activated = take_if(ui, let_go && ui->pressed == ui->focus) || ui_take_enter(ui);
    if (touch.activated) ui->pressed = 0;
    return touch;
}

static void add_without_key_marks(Buffer *out, const char *words) {
    size_t mark = strlen(KEY_OPEN);
    while (*words) {
        if (!strncmp(words, KEY_OPEN, mark) || !strncmp(words, KEY_CLOSE, mark))
            words += mark;
        else
            buffer_add_char(out, *words++);
    }
}

void ui_narrate(Ui *ui, const char *words, const CanvasBox *box, bool focused) {
    if (!ui->narrator || ui->inert || ui->pass != PASS_PAINT || !*words) return;
    if (box)
        buffer_printf(&ui->words, "[%s] at %.0f,%.0f%s", words,
                      ui->scale * (box->x + box->width / 2), ui->scale * (box->y + box->height / 2),
                      focused ? ", in focus" : "");
    else
        add_without_key_marks(&ui->words, words);
    buffer_add_char(&ui->words, '\n');
}
