// A dialog of things to fill in, one under another.
#pragma once

#include "front/start/dialogs/dialog.h"

// The one pointer that is set says what kind of row it is. With none, it is a remark.
typedef struct {
    const char *label;
    bool *tick;
    TextField *text;
    int *number; // from `low` to `high`
    int low, high;
    int *choice; // the row is the choice numbered `value`
    int value;
} FormRow;

// Returns whether `verb` was pressed, or Enter in a line of text. The rows change as they are
// edited, either way.
bool form_fill(const Backdrop *backdrop, const char *title, const FormRow *rows, size_t count,
               const char *verb);
