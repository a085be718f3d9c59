#include "front/start/home/home.h"

#include <string.h>

#include "base/memory.h"
#include "front/start/actions/actions.h"

enum { HEADER_HEIGHT = 56, FOOT_HEIGHT = 30, GUTTER = 12, HEADING_HEIGHT = 26 };
enum { LIST_WIDTH = 216, SIDE_WIDTH = 312, STUDY_HEIGHT = 398, TOOLS_HEIGHT = 94 };

CanvasBox home_heading(Ui *ui, CanvasBox *room, const char *words) {
    Type type = {.size = TYPE_HEADING, .ink = INK_TEXT, .bold = true};
    CanvasBox line = box_cut_top(room, HEADING_HEIGHT);
    ui_line(ui, line, type, words);
    box_cut_left(&line, ui_line_width(ui, type, words) + GUTTER);
    box_cut_top(room, 6);
    return line;
}

// The back of a plow, as on the desktop's icon.
static void draw_emblem(Ui *ui, CanvasBox box) {
    float x = box.x, y = box.y;
    ui_fill(ui, (CanvasBox){x + 3, y + 7, 24, 16}, 2, (Ink){240, 122, 32, 255});
    for (int i = 0; i < 2; i++) {
        float side = i ? 1 : -1, middle = x + 15;
        ui_fill(ui, (CanvasBox){middle + 8 * side - 3, y + 2, 6, 4}, 1, INK_AMBER);
        ui_fill(ui, (CanvasBox){middle + 8.5F * side - 3.5F, y + 24, 7, 6}, 1, INK_ON_NAVY);
        ui_stroke(ui, (CanvasPoint){middle, y + 10}, (CanvasPoint){middle + 9 * side, y + 17}, 2.2F,
                  INK_NAVY);
        ui_stroke(ui, (CanvasPoint){middle, y + 16.5F}, (CanvasPoint){middle + 5 * side, y + 20.5F},
                  2.2F, INK_NAVY);
    }
}

// It is the end of a path that tells folders apart.
static void draw_path(Ui *ui, CanvasBox box, const char *path) {
    Type type = {.size = TYPE_BODY, .ink = INK_ON_NAVY};
    Buffer shown = {0};
    buffer_add(&shown, path);
    while (*path && ui_line_width(ui, type, buffer_text(&shown)) > box.width &&
           (path = strpbrk(path + 1, "/\\"))) {
        buffer_clear(&shown);
        buffer_printf(&shown, "\u2026%s", path);
    }
    ui_line(ui, box, type, buffer_text(&shown));
    buffer_release(&shown);
}

static Action describe_header(Desk *desk, CanvasBox box) {
    static const Button BUTTONS[] = {
        {"Change folder", "Goes to another study's folder, or makes one.", .look = BUTTON_ON_NAVY},
        {"Show files", "Opens this folder in the file manager, where you can edit a protocol.",
         .look = BUTTON_ON_NAVY}};
    static const Action ACTIONS[] = {NULL, act_change_folder, act_show_folder};
    Ui *ui = &desk->ui;
    ui_fill(ui, (CanvasBox){0, 0, UI_WIDTH + 2, box.height}, 0, INK_NAVY);
    box = box_inset(box, GUTTER, (box.height - UI_CONTROL_HEIGHT) / 2);
    CanvasBox name = box_cut_left(&box, LIST_WIDTH + GUTTER + UI_PAD);
    box_cut_left(&name, 6);
    draw_emblem(ui, box_cut_left(&name, 40));
    ui_line(ui, name, (Type){.size = TYPE_TITLE, .ink = INK_WHITE, .bold = true}, "plowlab");
    CanvasBox buttons = box_cut_right(&box, SIDE_WIDTH);
    box_cut_right(&box, GUTTER);
    draw_path(ui, box, desk->folder);
    return ACTIONS[1 + ui_button_row(ui, buttons, BUTTONS, COUNT_OF(BUTTONS))];
}

static Action describe_rig(Desk *desk, CanvasBox box) {
    static const Action ACTIONS[] = {NULL, act_calibrate, act_learn_controls, act_check_rig};
    const StudyCard *card = desk_card(desk);
    const Button buttons[] = {
        {"Calibrate", .hint = "Measures the screen, so that angles and contrasts are true."},
        {"Controls", .hint = "Learns a wheel, pedals or a button box."},
        {"Check rig", "Checks the timing, the picture and the frame rate for this study.",
         .disabled = !card || !card->check.done}};
    Ui *ui = &desk->ui;
    CanvasBox room = ui_card(ui, box);
    ui_line(ui, home_heading(ui, &room, "Rig"),
            (Type){TYPE_BODY, desk->calibrated ? INK_GOOD : INK_CAUTION, .align = ALIGN_RIGHT},
            desk->rig_state);
    room.height = UI_CONTROL_HEIGHT;
    return ACTIONS[1 + ui_button_row(ui, room, buttons, COUNT_OF(buttons))];
}

static Action describe_results(Desk *desk, CanvasBox box) {
    static const Action ACTIONS[] = {NULL, act_export, act_report};
    const Button buttons[] = {
        {"Export", "Writes the trials as de-identified tables.", .disabled = !desk->session_count},
        {"Report", "Writes a web page with figures, statistics and a draft of the methods.",
         .disabled = !desk->session_count}};
    Ui *ui = &desk->ui;
    CanvasBox room = ui_card(ui, box);
    home_heading(ui, &room, "Results");
    room.height = UI_CONTROL_HEIGHT;
    return ACTIONS[1 + ui_button_row(ui, room, buttons, COUNT_OF(buttons))];
}

static void describe_foot(Ui *ui, CanvasBox box) {
    Type type = {.size = TYPE_SMALL, .ink = INK_FAINT, .align = ALIGN_RIGHT};
    box = box_inset(box, GUTTER + 6, 0);
    ui_line(ui, box_cut_right(&box, 380), type,
            KEY_CAP("Tab") " moves on    " KEY_CAP("Enter") " chooses    " KEY_CAP(
                "Ctrl") " " KEY_CAP("Q") " quits");
    ui_line(ui, box, (Type){.size = TYPE_BODY, .ink = INK_TEXT}, ui->hint);
}

static CanvasBox cut_with_gutter(CanvasBox (*cut)(CanvasBox *, float), CanvasBox *box, float size) {
    CanvasBox part = cut(box, size);
    cut(box, GUTTER);
    return part;
}

Action home_describe(Desk *desk) {
    Ui *ui = &desk->ui;
    ui_fill(ui, ui->clip, 0, INK_DESK);
    CanvasBox middle = {0, 0, UI_WIDTH, UI_HEIGHT};
    CanvasBox header = cut_with_gutter(box_cut_top, &middle, HEADER_HEIGHT);
    CanvasBox foot = box_cut_bottom(&middle, FOOT_HEIGHT);
    middle = box_inset(middle, GUTTER, 0);
    CanvasBox list = cut_with_gutter(box_cut_left, &middle, LIST_WIDTH);
    CanvasBox side = cut_with_gutter(box_cut_right, &middle, SIDE_WIDTH);
    CanvasBox study = cut_with_gutter(box_cut_top, &middle, STUDY_HEIGHT);
    CanvasBox results = cut_with_gutter(box_cut_bottom, &side, TOOLS_HEIGHT);
    CanvasBox rig = cut_with_gutter(box_cut_bottom, &side, TOOLS_HEIGHT);

    // In the order that Tab follows. An event goes to one control, so at most one panel answers.
    const struct {
        Action (*describe)(Desk *desk, CanvasBox box);
        CanvasBox box;
    } panels[] = {{study_list_describe, list}, {study_panel_describe, study},
                  {run_panel_describe, side},  {sessions_panel_describe, middle},
                  {describe_rig, rig},         {describe_results, results},
                  {describe_header, header}};
    for (size_t i = 0; i < COUNT_OF(panels); i++) {
        Action action = panels[i].describe(desk, panels[i].box);
        if (action) return action;
    }
    describe_foot(ui, foot);
    return ui_take_key(ui, "f5") ? act_refresh : NULL;
}
