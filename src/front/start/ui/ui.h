// An immediate-mode window: the caller describes all that is on it in each pass. A pass either
// carries one event to the controls, or paints them. Places are in the points of theme.h.
#pragma once

#include "base/buffer.h"
#include "base/findings.h"
#include "front/start/ui/theme.h"
#include "platform/window.h"

typedef uint32_t ControlId; // from its name, which is unique among the controls on show

typedef struct {
    Findings *narrator; // is given the window's words whenever they change; or NULL

    Window *window;
    Canvas *canvas;
    float scale; // pixels to a point
    bool closed; // by the user, so every loop of passes ends
    bool came_to_front;

    enum { PASS_NONE, PASS_EVENT, PASS_PAINT } pass;
    bool has_event; // which no control has taken yet
    WindowEvent event;
    bool inert;  // what is described now lies under a dialog
    bool moving; // paint again soon
    double deaf_until_s;
    CanvasBox clip;
    CanvasPoint pointer;
    bool by_keyboard; // it was used last
    ControlId focus, pressed;
    ControlId *order; // that Tab follows
    size_t order_count, order_capacity;
    char hint[256]; // of the control under the pointer, or in focus
    Buffer words, told;
} Ui;

// It may be opened and closed many times, and keeps its focus.
bool ui_open(Ui *ui, Error *error);
void ui_close(Ui *ui);
// Ends any pass, and waits for cause to begin another. False once the user has closed the window.
bool ui_next_pass(Ui *ui);
void ui_repaint(Ui *ui); // without waiting for an event

ControlId ui_id(const char *name);
void ui_focus(Ui *ui, const char *name);
// Takes this pass's event, if it is that key going down.
bool ui_take_key(Ui *ui, const char *key);
bool ui_take_enter(Ui *ui); // but not its repeats
bool ui_pointer_in(const Ui *ui, CanvasBox box);

typedef struct {
    bool hovered, focused;
    bool activated; // by a click, or by Space or Enter
} Touch;

// Puts a control in the order of Tab. A click gives it the focus. `hint` may be NULL.
Touch ui_focusable(Ui *ui, const char *name, CanvasBox box, const char *hint);
Touch ui_pressable(Ui *ui, const char *name, CanvasBox box, const char *hint);
// Says what is there and where, to whoever cannot see it.
void ui_narrate(Ui *ui, const char *words, const CanvasBox *box, bool focused);

void ui_clip(Ui *ui, const CanvasBox *box); // NULL for the whole window
void ui_fill(Ui *ui, CanvasBox box, float radius, Ink ink);
void ui_outline(Ui *ui, CanvasBox box, float radius, float thickness, Ink ink);
void ui_stroke(Ui *ui, CanvasPoint from, CanvasPoint to, float thickness, Ink ink);
void ui_picture(Ui *ui, CanvasPicture *picture, CanvasBox box);

typedef struct {
    float size;
    Ink ink;
    bool bold;
    Align align;
} Type;

// One line in the middle of the box's height, cut short if need be.
void ui_line(Ui *ui, CanvasBox box, Type type, const char *text);
// Wrapped to the box's width, from its top. Returns the height that it took.
float ui_paragraph(Ui *ui, CanvasBox box, Type type, const char *text);
float ui_paragraph_height(Ui *ui, float width, Type type, const char *text);
float ui_line_width(Ui *ui, Type type, const char *text);

// These take a strip off one side of a box, and return it.
CanvasBox box_cut_top(CanvasBox *box, float height);
CanvasBox box_cut_bottom(CanvasBox *box, float height);
CanvasBox box_cut_left(CanvasBox *box, float width);
CanvasBox box_cut_right(CanvasBox *box, float width);
CanvasBox box_inset(CanvasBox box, float across, float down);
