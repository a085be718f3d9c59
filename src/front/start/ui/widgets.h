// The controls. Each is named by its label, and returns whether the user acted on it.
#pragma once

#include "app/text_entry.h"
#include "front/start/ui/ui.h"

typedef struct {
    const char *label, *hint;
    const char *face; // shown in place of the label; or NULL
    enum { BUTTON_PLAIN, BUTTON_MAIN, BUTTON_ON_NAVY } look;
    bool disabled;
} Button;

bool ui_button(Ui *ui, CanvasBox box, Button button);
float ui_button_width(Ui *ui, const char *label);
// Buttons that fill the box from side to side. Returns the place of the one pressed, or -1.
int ui_button_row(Ui *ui, CanvasBox box, const Button *buttons, size_t count);
// A square tick box, or a round one of several choices.
bool ui_tick(Ui *ui, CanvasBox box, const char *label, bool ticked, bool round);
// A number between a minus and a plus.
bool ui_stepper(Ui *ui, CanvasBox box, const char *name, int *number, int low, int high);

typedef struct {
    TextEntry entry;
    bool selected; // all of it, so that typing replaces it
} TextField;

void text_field_set(TextField *field, const char *text); // and selects it
// Returns whether the text changed. Enter is left to the caller.
bool ui_text_field(Ui *ui, CanvasBox box, const char *name, TextField *field, const char *hint);

typedef enum { TONE_PLAIN, TONE_GOOD, TONE_CAUTION, TONE_BAD } Tone;

Ink tone_ink(Tone tone);
// Words on a tinted ground, from the top of the box. Returns the height that they took.
float ui_notice(Ui *ui, CanvasBox box, Tone tone, const char *text);
// A white sheet. Returns the room on it.
CanvasBox ui_card(Ui *ui, CanvasBox box);
// `share` is NAN when it is not known how far the work has come.
void ui_progress_bar(Ui *ui, CanvasBox box, double share);
