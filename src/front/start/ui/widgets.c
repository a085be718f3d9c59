#include "front/start/ui/widgets.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "os/clock.h"
#include "platform/services.h"

enum { BUTTON_MARGIN = 14, TICK_SIDE = 18, FIELD_MARGIN = 10, NOTICE_MARGIN = 6 };

static void draw_focus(Ui *ui, CanvasBox box, Ink ink) {
    ui_outline(ui, box_inset(box, -3, -3), UI_RADIUS + 3, 2, ink);
}

// A control says its own name, with its place.
static void draw_label(Ui *ui, CanvasBox box, Type type, const char *text) {
    bool inert = ui->inert;
    ui->inert = true;
    ui_line(ui, box, type, text);
    ui->inert = inert;
}

bool ui_button(Ui *ui, CanvasBox box, Button button) {
    Touch touch = button.disabled ? (Touch){0} : ui_pressable(ui, button.label, box, button.hint);
    bool plain = button.look == BUTTON_PLAIN || button.disabled;
    bool on_navy = button.look == BUTTON_ON_NAVY;
    Ink ground = button.disabled ? INK_DESK
                 : plain         ? INK_WHITE
                 : on_navy       ? INK_NAVY_LIGHT
                                 : INK_BLUE;
    ui_fill(ui, box, UI_RADIUS, ground);
    if (plain) ui_outline(ui, box, UI_RADIUS, 1, button.disabled ? INK_RULE : INK_EDGE);
    if (touch.hovered) ui_fill(ui, box, UI_RADIUS, plain ? INK_HOVER : (Ink){255, 255, 255, 28});
    if (touch.focused && ui->pressed == ui->focus) ui_fill(ui, box, UI_RADIUS, (Ink){0, 0, 0, 36});
    if (touch.focused) draw_focus(ui, box, on_navy ? INK_AMBER : INK_BLUE);
    Type type = {.size = box.height > UI_CONTROL_HEIGHT ? TYPE_HEADING : TYPE_BODY,
                 .ink = button.disabled ? INK_EDGE
                        : plain         ? INK_TEXT
                                        : INK_WHITE,
                 .bold = button.look == BUTTON_MAIN,
                 .align = ALIGN_CENTRE};
    draw_label(ui, box, type, button.face ? button.face : button.label);
    if (!button.disabled) ui_narrate(ui, button.label, &box, touch.focused);
    return touch.activated;
}

float ui_button_width(Ui *ui, const char *label) {
    return ui_line_width(ui, (Type){.size = TYPE_BODY, .bold = true}, label) + 2 * BUTTON_MARGIN;
}

int ui_button_row(Ui *ui, CanvasBox box, const Button *buttons, size_t count) {
    float spare = box.width + UI_GAP;
    for (size_t i = 0; i < count; i++) spare -= ui_button_width(ui, buttons[i].label) + UI_GAP;
    int pressed = -1;
    for (size_t i = 0; i < count; i++) {
        float width = ui_button_width(ui, buttons[i].label) + spare / (float)count;
        if (ui_button(ui, box_cut_left(&box, width), buttons[i])) pressed = (int)i;
        box_cut_left(&box, UI_GAP);
    }
    return pressed;
}

bool ui_tick(Ui *ui, CanvasBox box, const char *label, bool ticked, bool round) {
    Touch touch = ui_pressable(ui, label, box, NULL);
    CanvasBox words = box;
    CanvasBox mark = box_inset(box_cut_left(&words, TICK_SIDE), 0, (box.height - TICK_SIDE) / 2);
    float radius = round ? TICK_SIDE / 2.0F : 4;
    if (touch.hovered) ui_fill(ui, box_inset(box, -4, 0), UI_RADIUS, INK_HOVER);
    if (touch.focused) ui_outline(ui, box_inset(box, -4, 0), UI_RADIUS, 2, INK_BLUE);
    ui_fill(ui, mark, radius, ticked ? INK_BLUE : INK_WHITE);
    if (!ticked) ui_outline(ui, mark, radius, 1, INK_FAINT);
    if (ticked && round) ui_fill(ui, box_inset(mark, 5, 5), 4, INK_WHITE);
    if (ticked && !round) {
        CanvasPoint corner = {mark.x + 7.5F, mark.y + 13};
        ui_stroke(ui, (CanvasPoint){mark.x + 4, mark.y + 9}, corner, 2, INK_WHITE);
        ui_stroke(ui, corner, (CanvasPoint){mark.x + 14, mark.y + 5}, 2, INK_WHITE);
    }
    box_cut_left(&words, 10);
    draw_label(ui, words, (Type){.size = TYPE_BODY, .ink = INK_TEXT}, label);
    ui_narrate(ui, label, &box, touch.focused);
    ui_narrate(ui, ticked ? "on" : "off", NULL, false);
    return touch.activated;
}

bool ui_stepper(Ui *ui, CanvasBox box, const char *name, int *number, int low, int high) {
    char lower[64], higher[64], digits[16];
    snprintf(lower, sizeof lower, "%s: lower", name);
    snprintf(higher, sizeof higher, "%s: higher", name);
    snprintf(digits, sizeof digits, "%d", *number);
    CanvasBox left = box_cut_left(&box, box.height), right = box_cut_right(&box, box.height);
    int before = *number;
    if (ui_button(ui, left, (Button){.label = lower, .face = "\u2212"}) && before > low) --*number;
    ui_line(ui, box, (Type){TYPE_BODY, INK_TEXT, true, ALIGN_CENTRE}, digits);
    if (ui_button(ui, right, (Button){.label = higher, .face = "+"}) && before < high) ++*number;
    return *number != before;
}

void text_field_set(TextField *field, const char *text) {
    size_t size = strcspn(text, "\r\n");
    if (size >= sizeof field->entry.text) size = sizeof field->entry.text - 1;
    while (size > 0 && (text[size] & 0xC0) == 0x80) size--;
    memmove(field->entry.text, text, size);
    field->entry.text[size] = '\0';
    field->selected = true;
}

static void paste(TextField *field) {
    Buffer text = {0};
    if (!field->selected) buffer_add(&text, field->entry.text);
    desktop_add_clipboard(&text);
    text_field_set(field, buffer_text(&text));
    field->selected = false;
    buffer_release(&text);
}

static bool edit(Ui *ui, TextField *field) {
    if (!ui->has_event) return false;
    const WindowEvent *event = &ui->event;
    bool shortcut = event->ctrl && !event->alt; // both together are AltGr
    if (shortcut && ui_take_key(ui, "a")) field->selected = true;
    if (shortcut && ui_take_key(ui, "v")) {
        paste(field);
        return true;
    }
    if (ui_take_key(ui, "left") || ui_take_key(ui, "right") || ui_take_key(ui, "end"))
        field->selected = false;
    bool erases = event_is_key(event, "backspace") || event_is_key(event, "delete");
    if (!erases && event->kind != WINDOW_TEXT) return false;
    if (field->selected) *field = (TextField){0};
    text_entry_handle(&field->entry, event);
    ui->has_event = false;
    return true;
}

bool ui_text_field(Ui *ui, CanvasBox box, const char *name, TextField *field, const char *hint) {
    bool had_focus = ui->focus == ui_id(name);
    Touch touch = ui_focusable(ui, name, box, hint);
    bool clicked = touch.hovered && ui->has_event && ui->event.kind == WINDOW_MOUSE_DOWN;
    if (!ui->inert && (!had_focus || clicked)) field->selected = !had_focus || !field->selected;
    bool changed = touch.focused && edit(ui, field);

    ui_fill(ui, box, UI_RADIUS, INK_WHITE);
    ui_outline(ui, box, UI_RADIUS, touch.focused ? 2 : 1, touch.focused ? INK_BLUE : INK_EDGE);
    Type type = {.size = box.height > UI_CONTROL_HEIGHT ? TYPE_TITLE : TYPE_BODY, .ink = INK_TEXT};
    const char *text = field->entry.text;
    CanvasBox room = box_inset(box, FIELD_MARGIN, (box.height - 1.4F * type.size) / 2), line = room;
    line.width = ui_line_width(ui, type, text);
    line.x -= fmaxf(0, line.width + 2 - room.width); // the end, where typing goes, stays in view
    ui_narrate(ui, name, &box, touch.focused);
    ui_clip(ui, &room);
    if (touch.focused && field->selected && *text)
        ui_fill(ui, line, 0, (Ink){178, 208, 250, 255});
    else if (touch.focused)
        ui_fill(ui, (CanvasBox){line.x + line.width, line.y, 1.5F, line.height}, 0, INK_TEXT);
    line.width += 2;
    ui_line(ui, line, type, text);
    ui_clip(ui, NULL);
    return changed;
}

Ink tone_ink(Tone tone) {
    const Ink inks[] = {INK_TEXT, INK_GOOD, INK_CAUTION, INK_BAD};
    return inks[tone];
}

float ui_notice(Ui *ui, CanvasBox box, Tone tone, const char *text) {
    const Ink washes[] = {INK_DESK, INK_GOOD_WASH, INK_CAUTION_WASH, INK_BAD_WASH};
    Type type = {.size = TYPE_BODY, .ink = tone_ink(tone)};
    CanvasBox words = box_inset(box, FIELD_MARGIN, NOTICE_MARGIN);
    box.height = ui_paragraph_height(ui, words.width, type, text) + 2 * NOTICE_MARGIN;
    ui_fill(ui, box, UI_RADIUS, washes[tone]);
    ui_paragraph(ui, words, type, text);
    return box.height;
}

CanvasBox ui_card(Ui *ui, CanvasBox box) {
    ui_fill(ui, box, 10, INK_WHITE);
    ui_outline(ui, box, 10, 1, INK_RULE);
    return box_inset(box, UI_PAD, UI_PAD - 2);
}

void ui_progress_bar(Ui *ui, CanvasBox box, double share) {
    ui_fill(ui, box, box.height / 2, INK_RULE);
    if (isnan(share)) {
        box.x += 0.75F * box.width * (float)(0.5 - 0.5 * cos(3 * clock_now_s()));
        share = 0.25;
        ui->moving = true;
    }
    box.width = fmaxf(box.height, box.width * (float)fmin(share, 1));
    if (share > 0) ui_fill(ui, box, box.height / 2, INK_BLUE);
}
