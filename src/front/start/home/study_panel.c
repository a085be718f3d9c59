#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "front/start/actions/actions.h"
#include "front/start/dialogs/findings_view.h"
#include "front/start/home/home.h"

enum { CAPTION_HEIGHT = 24 };

static void describe_caption(Desk *desk, CanvasBox box, const StudyCard *card) {
    Ui *ui = &desk->ui;
    CanvasBox strip = box_cut_bottom(&box, CAPTION_HEIGHT);
    ui_fill(ui, strip, 0, (Ink){21, 33, 54, 200});
    CanvasBox button = box_inset(box_cut_right(&strip, 76), 2, 2);
    ui_line(ui, box_inset(strip, UI_GAP, 0), (Type){.size = TYPE_SMALL, .ink = INK_WHITE},
            card->scene_label);
    char face[64];
    snprintf(face, sizeof face, "%zu/%zu \u203A", card->scene + 1, card->scene_count);
    if (ui_button(ui, button,
                  (Button){"Next scene",
                           "Pictures the next condition, close up and with every lamp lit.", face,
                           BUTTON_ON_NAVY, false})) {
        desk->scene = card->scene + 1;
        desk->card_is_stale = true;
    }
}

static void describe_picture(Desk *desk, CanvasBox box, const StudyCard *card) {
    Ui *ui = &desk->ui;
    if (card && card->picture) {
        ui_picture(ui, card->picture, box);
        if (card->scene_count > 1) describe_caption(desk, box, card);
        return;
    }
    ui_fill(ui, box, 0, INK_DESK);
    ui_line(ui, box, (Type){.size = TYPE_BODY, .ink = INK_FAINT, .align = ALIGN_CENTRE},
            card ? "No picture" : "Checking\u2026");
    if (!card && desk->coming_card)
        ui_progress_bar(ui,
                        (CanvasBox){box.x + 90, box.y + box.height / 2 + 18, box.width - 180, 5},
                        job_share_done(&desk->coming_card->job));
}

static void describe_verdict(Ui *ui, CanvasBox line, const StudyCard *card) {
    size_t warnings = findings_warning_count(&card->check.findings);
    char words[64] = "Checked: no warnings";
    if (warnings) snprintf(words, sizeof words, "%zu warning%s", warnings, warnings > 1 ? "s" : "");
    Tone tone = !card->check.done ? TONE_BAD : warnings ? TONE_CAUTION : TONE_GOOD;
    ui_line(ui, line, (Type){.size = TYPE_BODY, .ink = tone_ink(tone), .bold = true},
            card->check.done ? words : "It cannot be run");
}

static size_t length_before(const char *text, const char *words) {
    const char *found = strstr(text, words);
    return found ? (size_t)(found - text) : strlen(text);
}

static void describe_summary(Desk *desk, CanvasBox box, const StudyCard *card) {
    Ui *ui = &desk->ui;
    const Protocol *protocol = card && card->check.done ? card->study.protocol : NULL;
    home_heading(ui, &box, protocol ? protocol->name : desk_study_name(desk));
    if (!card) return;
    describe_verdict(ui, box_cut_bottom(&box, UI_ROW_HEIGHT), card);
    if (!protocol) return;
    Type type = {.size = TYPE_BODY, .ink = INK_TEXT};
    const char *duration = study_card_fact(card, "Duration");
    if (duration) {
        char words[96];
        snprintf(words, sizeof words, "Takes %.*s", (int)length_before(duration, " with"),
                 duration);
        ui_line(ui, box_cut_bottom(&box, 18), (Type){TYPE_BODY, INK_TEXT, .bold = true}, words);
    }
    ui_clip(ui, &box);
    if (protocol->title) ui_paragraph(ui, box, type, protocol->title);
    ui_clip(ui, NULL);
}

static void describe_check(Desk *desk, CanvasBox box, const StudyCard *card) {
    Ui *ui = &desk->ui;
    CanvasBox room = ui_sheet_begin(ui, box, "Design and warnings", &desk->check_scroll);
    if (card->check.done) {
        findings_view(ui, &room, &card->check.findings, 0, VIEW_WARNINGS);
        findings_view(ui, &room, &card->check.findings, 1, VIEW_RESULTS); // after the title
    } else {
        error_view(ui, &room, &card->check.error);
    }
    ui_scroll_end(ui, &desk->check_scroll, room);
}

Action study_panel_describe(Desk *desk, CanvasBox box) {
    static const Action ACTIONS[] = {NULL, act_pilot, act_preview};
    Ui *ui = &desk->ui;
    const StudyCard *card = desk_card(desk);
    box = ui_card(ui, box);
    box_cut_top(&box, 2);
    CanvasBox top = box_cut_top(&box, CARD_PICTURE_HEIGHT);
    describe_picture(desk, box_cut_left(&top, CARD_PICTURE_WIDTH), card);
    box_cut_left(&top, UI_PAD);
    bool unusable = !card || !card->check.done;
    const Button buttons[] = {
        {"Pilot", "Lets you answer trials yourself, and change levels live.", .disabled = unusable},
        {"Preview pages", "Shows every page that a subject reads. Nothing is stored.",
         .disabled = unusable}};
    CanvasBox row = box_cut_bottom(&top, UI_CONTROL_HEIGHT);
    box_cut_bottom(&top, 4);
    describe_summary(desk, top, card);
    int pressed = ui_button_row(ui, row, buttons, COUNT_OF(buttons));
    box_cut_top(&box, UI_GAP);
    if (card) describe_check(desk, box, card);
    return ACTIONS[1 + pressed];
}
