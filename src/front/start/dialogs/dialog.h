// Dialogs, each of which returns once it is answered. Closing the window answers no to all.
#pragma once

#include "front/start/job.h"
#include "front/start/ui/widgets.h"

enum { DIALOG_MARGIN = 24 };

// What dialogs open over.
typedef struct {
    Ui *ui;
    void (*describe)(void *context); // NULL for a bare ground, which shows nobody's ID
    void *context;
} Backdrop;

// For a dialog with a body of its own: `while (dialog_next_pass(..)) { body; dialog_buttons(..) }`.
typedef struct {
    const Backdrop *backdrop;
    const char *title;
    float width, body_height;
    CanvasBox body, foot; // of this pass
    ControlId focus_before;
} Dialog;

Dialog dialog_begin(const Backdrop *backdrop, const char *title, float width, const char *focus);
bool dialog_next_pass(Dialog *dialog);
typedef enum { DIALOG_OPEN, DIALOG_YES, DIALOG_NO } DialogAnswer;
// `yes` may be NULL. Escape is `no`.
DialogAnswer dialog_buttons(Dialog *dialog, const char *yes, const char *no);
void dialog_end(Dialog *dialog);

// The focus starts on No, so that a hurried Enter agrees to nothing.
bool dialog_ask(const Backdrop *backdrop, const char *title, const char *question, const char *yes);
// Returns whether the `offer`, which may be NULL, was taken up.
bool dialog_tell(const Backdrop *backdrop, const char *title, const Upshot *upshot,
                 const char *offer);
void dialog_tell_error(const Backdrop *backdrop, const char *title, const Error *error);
// Shows how the job goes until it is over, and finishes it.
void dialog_await(const Backdrop *backdrop, const char *title, Job *job);
