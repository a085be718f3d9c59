#include "front/start/dialogs/form.h"

enum { WIDTH = 580, ROW_HEIGHT = 30, STEPPER_WIDTH = 110 };

static bool is_remark(const FormRow *row) {
    return !row->tick && !row->text && !row->number && !row->choice;
}

static Type remark_type(void) {
    return (Type){.size = TYPE_BODY, .ink = INK_FAINT};
}

static float row_height(Ui *ui, const FormRow *row, float width) {
    if (is_remark(row)) return ui_paragraph_height(ui, width, remark_type(), row->label) + 14;
    if (row->text) return 2 * ROW_HEIGHT + UI_GAP;
    return row->number ? ROW_HEIGHT + UI_GAP : ROW_HEIGHT;
}

// Returns whether Enter was pressed in it.
static bool describe_row(Ui *ui, CanvasBox box, const FormRow *row) {
    Type type = {.size = TYPE_BODY, .ink = INK_TEXT};
    if (row->tick) {
        *row->tick ^= ui_tick(ui, box, row->label, *row->tick, false);
    } else if (row->choice) {
        if (ui_tick(ui, box, row->label, *row->choice == row->value, true))
            *row->choice = row->value;
    } else if (row->number) {
        CanvasBox stepper = box_inset(box_cut_right(&box, STEPPER_WIDTH), 0, 5);
        ui_line(ui, box, type, row->label);
        ui_stepper(ui, stepper, row->label, row->number, row->low, row->high);
    } else if (row->text) {
        ui_line(ui, box_cut_top(&box, ROW_HEIGHT - 2), type, row->label);
        ui_text_field(ui, box_cut_top(&box, UI_CONTROL_HEIGHT), row->label, row->text, NULL);
        return ui->focus == ui_id(row->label) && ui_take_enter(ui);
    } else {
        ui_paragraph(ui, box_inset(box, 0, 7), remark_type(), row->label);
    }
    return false;
}

bool form_fill(const Backdrop *backdrop, const char *title, const FormRow *rows, size_t count,
               const char *verb) {
    Ui *ui = backdrop->ui;
    Dialog dialog = dialog_begin(backdrop, title, WIDTH, rows[0].text ? rows[0].label : verb);
    float width = WIDTH - 2 * DIALOG_MARGIN;
    for (size_t i = 0; i < count; i++) dialog.body_height += row_height(ui, &rows[i], width);
    DialogAnswer answer = DIALOG_OPEN;
    while (!answer && dialog_next_pass(&dialog)) {
        bool entered = false;
        for (const FormRow *row = rows; row < rows + count; row++)
            entered |= describe_row(ui, box_cut_top(&dialog.body, row_height(ui, row, width)), row);
        answer = entered ? DIALOG_YES : dialog_buttons(&dialog, verb, "Cancel");
    }
    dialog_end(&dialog);
    return answer == DIALOG_YES;
}
