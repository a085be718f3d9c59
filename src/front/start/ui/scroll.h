// What is longer than its room: a sheet that scrolls, and a list to choose from.
#pragma once

#include "front/start/ui/ui.h"

enum { SCROLL_BAR_ROOM = 12 };

typedef struct {
    float offset, length; // of all that it holds, as last drawn
    CanvasBox box;
} Scroll;

// Each _begin returns the room for its contents, from which they are cut top down, and _end takes
// what is left of it. A sheet takes the focus only when it has somewhere to scroll.
CanvasBox ui_sheet_begin(Ui *ui, CanvasBox box, const char *name, Scroll *scroll);
void ui_scroll_end(Ui *ui, Scroll *scroll, CanvasBox rest);

typedef struct {
    Scroll scroll;
    size_t chosen;
    bool reveal; // scroll to the chosen row
    bool focused;
    bool moved, entered; // in this pass: a row was chosen; by Enter or a double click
    double clicked_s;
} List;

CanvasBox ui_list_begin(Ui *ui, CanvasBox box, const char *name, List *list, size_t count,
                        const char *hint);
// Draws the row's ground. Returns whether it is in view.
bool ui_list_row(Ui *ui, List *list, size_t index, CanvasBox row, const char *name);
