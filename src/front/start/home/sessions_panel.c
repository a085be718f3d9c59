#include <string.h>

#include "app/subjects.h"
#include "base/memory.h"
#include "front/start/actions/actions.h"
#include "front/start/home/home.h"

enum { SUBJECT, SESSION, STUDY, BEGAN, TRIALS, STATUS, COLUMN_COUNT };
static const float WIDTHS[COLUMN_COUNT] = {100, 62, 150, 130, 70, 88};

static void describe_cells(Ui *ui, CanvasBox row, const char *const *cells, Type type,
                           Ink status_ink) {
    box_cut_left(&row, UI_GAP);
    for (int column = 0; column < COLUMN_COUNT; column++) {
        CanvasBox cell = box_cut_left(&row, WIDTHS[column]);
        cell.width -= UI_GAP;
        if (column == STATUS) type.ink = status_ink;
        ui_line(ui, cell, type, cells[column]);
    }
}

static bool counts(const SessionSummary *session) {
    return session->subject.source == SOURCE_SUBJECT && !session->excluded &&
           !session->subject.withdrawn;
}

static void describe_session(Ui *ui, CanvasBox row, const SessionSummary *session) {
    Arena arena = {0};
    DataSource source = session->subject.source;
    const char *cells[COLUMN_COUNT] = {[SUBJECT] = session->subject.id,
                                       [SESSION] = arena_printf(&arena, "%d", session->number),
                                       [STUDY] = session->protocol,
                                       [BEGAN] = subjects_shown_time(&arena, session->began_at),
                                       [TRIALS] = subjects_trials(&arena, session),
                                       [STATUS] = source == SOURCE_SIMULATED
                                                      ? data_source_name(source)
                                                      : subjects_status(session)};
    Type type = {.size = TYPE_BODY, .ink = counts(session) ? INK_TEXT : INK_FAINT};
    describe_cells(ui, row, cells, type,
                   !counts(session)    ? INK_FAINT
                   : session->finished ? INK_GOOD
                                       : INK_CAUTION);
    arena_release(&arena);
}

static void describe_table(Desk *desk, CanvasBox box) {
    static const char *const HEADINGS[COLUMN_COUNT] = {"Subject",     "Session", "Study",
                                                       "Began (UTC)", "Trials",  "Status"};
    Ui *ui = &desk->ui;
    List *list = &desk->session_list;
    box = (CanvasBox){box.x - UI_GAP, box.y, box.width + UI_GAP + SCROLL_BAR_ROOM, box.height + 6};
    describe_cells(ui, box_cut_top(&box, 20), HEADINGS,
                   (Type){.size = TYPE_SMALL, .ink = INK_FAINT}, INK_FAINT);
    CanvasBox room = ui_list_begin(ui, box, "Sessions", list, desk->session_count,
                                   "Enter or a double click takes this subject's ID for Run.");
    for (size_t i = 0; i < desk->session_count; i++) {
        CanvasBox row = box_cut_top(&room, UI_ROW_HEIGHT);
        if (ui_list_row(ui, list, i, row, desk->sessions[i].subject.id))
            describe_session(ui, row, &desk->sessions[i]);
    }
    ui_scroll_end(ui, &list->scroll, room);
}

static void describe_count(Desk *desk, CanvasBox line) {
    const StudyCard *card = desk_card(desk);
    if (!card || !card->check.done) return;
    size_t finished = 0;
    for (const SessionSummary *it = desk->sessions; it < desk->sessions + desk->session_count; it++)
        finished += counts(it) && it->finished && !strcmp(it->protocol, card->study.protocol->name);
    Buffer words = {0};
    buffer_printf(&words, "%zu finished in this study", finished);
    ui_line(&desk->ui, line, (Type){.size = TYPE_BODY, .ink = INK_FAINT}, buffer_text(&words));
    buffer_release(&words);
}

Action sessions_panel_describe(Desk *desk, CanvasBox box) {
    static const Action ACTIONS[] = {NULL, act_note, act_exclude, act_rename};
    Ui *ui = &desk->ui;
    box = ui_card(ui, box);
    CanvasBox line = home_heading(ui, &box, "Sessions");
    if (!desk->session_count) {
        ui_line(ui, box, (Type){.size = TYPE_BODY, .ink = INK_FAINT, .align = ALIGN_CENTRE},
                *desk->database_error.message ? "The database cannot be read."
                                              : "Nobody has been run in this folder yet.");
        return NULL;
    }
    describe_table(desk, box);
    const Button buttons[] = {
        {"Notes", .hint = "Shows the private notes on the chosen subject, and adds one."},
        {"Exclude", "Leaves the chosen session out of the report, or takes it back.",
         .face = desk_session(desk)->excluded ? "Take back" : NULL},
        {"Rename", .hint = "Corrects the chosen subject's ID."}};
    int pressed = ui_button_row(ui, box_cut_right(&line, 270), buttons, COUNT_OF(buttons));
    describe_count(desk, line);
    return desk->session_list.entered ? act_take_subject : ACTIONS[1 + pressed];
}
