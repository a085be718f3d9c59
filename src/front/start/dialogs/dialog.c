#include "front/start/dialogs/dialog.h"

#include <math.h>

#include "front/start/dialogs/findings_view.h"
#include "front/start/ui/scroll.h"

enum { TITLE_HEIGHT = 40, FOOT_HEIGHT = 52, TALLEST_BODY = 500 };
enum { NARROW = 520, WIDE = 760, NARROWEST_BUTTON = 92 };

Dialog dialog_begin(const Backdrop *backdrop, const char *title, float width, const char *focus) {
    Ui *ui = backdrop->ui;
    ui_repaint(ui);
    Dialog dialog = {.backdrop = backdrop, .title = title, .width = width};
    dialog.focus_before = ui->focus;
    ui_focus(ui, focus);
    return dialog;
}

bool dialog_next_pass(Dialog *dialog) {
    const Backdrop *backdrop = dialog->backdrop;
    Ui *ui = backdrop->ui;
    if (!ui_next_pass(ui)) return false;
    ui->inert = true;
    if (backdrop->describe && ui->pass == PASS_PAINT) backdrop->describe(backdrop->context);
    ui->inert = false;
    ui_fill(ui, ui->clip, 0, backdrop->describe ? INK_SHADE : INK_NAVY);
    float height = 2 * DIALOG_MARGIN + TITLE_HEIGHT + dialog->body_height + FOOT_HEIGHT;
    CanvasBox box = {(UI_WIDTH - dialog->width) / 2, roundf(0.45F * (UI_HEIGHT - height)),
                     dialog->width, height};
    ui_fill(ui, box, 12, INK_WHITE);
    box = box_inset(box, DIALOG_MARGIN, DIALOG_MARGIN);
    CanvasBox title = box_cut_top(&box, TITLE_HEIGHT);
    title.height -= 12;
    ui_line(ui, title, (Type){.size = TYPE_TITLE, .ink = INK_TEXT, .bold = true}, dialog->title);
    dialog->foot = box_cut_bottom(&box, UI_CONTROL_HEIGHT);
    dialog->body = box_cut_top(&box, dialog->body_height);
    return true;
}

static CanvasBox cut_button(Dialog *dialog, const char *label) {
    float width = fmaxf(NARROWEST_BUTTON, ui_button_width(dialog->backdrop->ui, label));
    CanvasBox box = box_cut_right(&dialog->foot, width);
    box_cut_right(&dialog->foot, 10);
    return box;
}

DialogAnswer dialog_buttons(Dialog *dialog, const char *yes, const char *no) {
    Ui *ui = dialog->backdrop->ui;
    CanvasBox last = cut_button(dialog, no);
    if (yes && ui_button(ui, cut_button(dialog, yes), (Button){.label = yes, .look = BUTTON_MAIN}))
        return DIALOG_YES;
    bool refused = ui_button(ui, last, (Button){.label = no}) || ui_take_key(ui, "escape");
    return refused ? DIALOG_NO : DIALOG_OPEN;
}

void dialog_end(Dialog *dialog) {
    Ui *ui = dialog->backdrop->ui;
    ui_repaint(ui);
    ui->focus = dialog->focus_before;
}

bool dialog_ask(const Backdrop *backdrop, const char *title, const char *question,
                const char *yes) {
    Ui *ui = backdrop->ui;
    Type type = {.size = TYPE_HEADING, .ink = INK_TEXT};
    Dialog dialog = dialog_begin(backdrop, title, NARROW, "No");
    dialog.body_height = ui_paragraph_height(ui, NARROW - 2 * DIALOG_MARGIN, type, question);
    DialogAnswer answer = DIALOG_OPEN;
    while (!answer && dialog_next_pass(&dialog)) {
        ui_paragraph(ui, dialog.body, type, question);
        answer = dialog_buttons(&dialog, yes, "No");
    }
    dialog_end(&dialog);
    return answer == DIALOG_YES;
}

static void view_upshot(Ui *ui, CanvasBox *room, const Upshot *upshot, bool results_first) {
    if (!upshot->done) error_view(ui, room, &upshot->error);
    findings_view(ui, room, &upshot->findings, 0, results_first ? VIEW_RESULTS : VIEW_ALL);
    if (results_first) findings_view(ui, room, &upshot->findings, 0, VIEW_WARNINGS);
}

bool dialog_tell(const Backdrop *backdrop, const char *title, const Upshot *upshot,
                 const char *offer) {
    Ui *ui = backdrop->ui;
    // A subject may still be at the keys of a bare ground, so neither Space nor Enter leaves it.
    bool guarded = !backdrop->describe;
    Dialog dialog = dialog_begin(backdrop, title, WIDE, guarded ? "" : "Close");
    CanvasBox unseen = {0, 0, WIDE - 2 * DIALOG_MARGIN - SCROLL_BAR_ROOM, 0};
    view_upshot(ui, &unseen, upshot, guarded); // between passes, this only measures
    dialog.body_height = fminf(ceilf(unseen.y) + 1, TALLEST_BODY);
    Scroll scroll = {0};
    DialogAnswer answer = DIALOG_OPEN;
    while (!answer && dialog_next_pass(&dialog)) {
        CanvasBox room = ui_sheet_begin(ui, dialog.body, "Findings", &scroll);
        view_upshot(ui, &room, upshot, guarded);
        ui_scroll_end(ui, &scroll, room);
        answer = dialog_buttons(&dialog, offer, "Close");
        if (guarded)
            ui_line(ui, dialog.foot, (Type){.size = TYPE_BODY, .ink = INK_FAINT},
                    "This is for the experimenter. " KEY_CAP("Escape") " closes it.");
    }
    dialog_end(&dialog);
    return answer == DIALOG_YES;
}

void dialog_tell_error(const Backdrop *backdrop, const char *title, const Error *error) {
    dialog_tell(backdrop, title, &(Upshot){.error = *error}, NULL);
}

void dialog_await(const Backdrop *backdrop, const char *title, Job *job) {
    Ui *ui = backdrop->ui;
    Dialog dialog = dialog_begin(backdrop, title, NARROW, "");
    dialog.body_height = UI_GAP;
    while (!job->over && dialog_next_pass(&dialog)) {
        ui_progress_bar(ui, dialog.body, job_share_done(job));
        ui->moving = true;
        if (job->abandoned)
            ui_line(ui, dialog.foot, (Type){.size = TYPE_BODY, .ink = INK_FAINT},
                    "Stopping as soon as it safely can\u2026");
        else if (dialog_buttons(&dialog, NULL, "Stop"))
            job->abandoned = true;
    }
    if (ui->closed) job->abandoned = true;
    job_finish(job);
    dialog_end(&dialog);
}
