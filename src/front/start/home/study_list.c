#include "front/start/actions/actions.h"
#include "front/start/home/home.h"

static void describe_group(Desk *desk, CanvasBox *room, const char *heading, size_t from,
                           size_t to) {
    Ui *ui = &desk->ui;
    Type faint = {.size = TYPE_SMALL, .ink = INK_FAINT, .bold = true};
    ui_line(ui, box_inset(box_cut_top(room, UI_ROW_HEIGHT), UI_GAP, 0), faint, heading);
    faint.bold = false;
    if (from == to)
        ui_line(ui, box_inset(box_cut_top(room, UI_ROW_HEIGHT), UI_GAP, 0), faint, "None yet");
    for (size_t i = from; i < to; i++) {
        CanvasBox row = box_cut_top(room, UI_ROW_HEIGHT);
        if (ui_list_row(ui, &desk->study_list, i, row, desk->studies[i]))
            ui_line(ui, box_inset(row, UI_GAP, 0), (Type){.size = TYPE_BODY, .ink = INK_TEXT},
                    desk->studies[i]);
    }
    box_cut_top(room, UI_GAP);
}

Action study_list_describe(Desk *desk, CanvasBox box) {
    Ui *ui = &desk->ui;
    List *list = &desk->study_list;
    box = ui_card(ui, box);
    home_heading(ui, &box, "Study");
    CanvasBox button = box_cut_bottom(&box, UI_CONTROL_HEIGHT);
    box_cut_bottom(&box, UI_GAP);
    box = (CanvasBox){box.x - UI_GAP, box.y, box.width + UI_GAP + SCROLL_BAR_ROOM, box.height};
    CanvasBox room = ui_list_begin(ui, box, CONTROL_STUDIES, list, desk->study_count,
                                   "Choose a study. Enter goes on to the subject's ID.");
    describe_group(desk, &room, "In this folder", 0, desk->own_study_count);
    describe_group(desk, &room, "Bundled", desk->own_study_count, desk->study_count);
    ui_scroll_end(ui, &list->scroll, room);
    if (list->moved) {
        desk->scene = 0;
        desk->next.session = desk->next.nth_subject = 0;
        desk_foresee(desk);
    }
    if (list->entered) ui_focus(ui, CONTROL_SUBJECT);
    Button new_study = {"New study", .hint = "Writes a protocol in this folder, for you to edit."};
    return ui_button(ui, button, new_study) ? act_new_study : NULL;
}
