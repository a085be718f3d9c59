#include "front/start/actions/actions.h"
#include "front/start/dialogs/findings_view.h"
#include "front/start/home/home.h"

enum { LARGE_CONTROL = 40, LABEL_WIDTH = 76, STEPPER_WIDTH = 96, STEPPER_HEIGHT = 24 };
static const char RUN[] = "Run";

typedef struct {
    Tone tone;
    const char *words;
} Verdict;

static Verdict judge(Arena *arena, const Desk *desk) {
    const RunOutlook *outlook = &desk->next.outlook;
    const StudyCard *card = desk_card(desk);
    if (!card) return (Verdict){TONE_PLAIN, "Checking the study\u2026"};
    if (!card->check.done) return (Verdict){TONE_PLAIN, "Mend the study, or choose another."};
    if (!desk->next.foreseen) return (Verdict){TONE_PLAIN, "Type an ID. Use a code, not a name."};
    if (outlook->withdrawn) return (Verdict){TONE_BAD, "This subject has withdrawn."};
    if (outlook->finished) return (Verdict){TONE_BAD, "This session is finished already."};
    if (outlook->resumes)
        return (Verdict){TONE_CAUTION,
                         arena_printf(arena, "Resumes the session of %s, at %d of %d trials.",
                                      outlook->began, outlook->completed_trials,
                                      outlook->planned_trials)};
    if (outlook->similar_id)
        return (Verdict){TONE_CAUTION, arena_printf(arena, "A new ID, very like the known \"%s\".",
                                                    outlook->similar_id)};
    if (!outlook->subject_is_new)
        return (Verdict){TONE_CAUTION, "A known subject, back for a new session."};
    return (Verdict){TONE_GOOD, desk->next.id_is_suggested ? "A new subject, with the next free ID."
                                                           : "A new subject."};
}

static void describe_fact(Ui *ui, CanvasBox *room, const char *label, const char *value) {
    CanvasBox words = *room;
    ui_paragraph(ui, box_cut_left(&words, LABEL_WIDTH), (Type){.size = TYPE_BODY, .ink = INK_FAINT},
                 label);
    box_cut_top(room,
                ui_paragraph(ui, words, (Type){.size = TYPE_BODY, .ink = INK_TEXT}, value) + 5);
}

// `chosen` stays 0 until the user departs from what is suggested.
static void describe_number(Desk *desk, CanvasBox box, const char *label, int shown, int *chosen,
                            int limit) {
    Ui *ui = &desk->ui;
    ui_line(ui, box_cut_left(&box, LABEL_WIDTH), (Type){.size = TYPE_BODY, .ink = INK_FAINT},
            label);
    if (!ui_stepper(ui, box_cut_left(&box, STEPPER_WIDTH), label, &shown, 1, limit)) return;
    *chosen = shown;
    desk_foresee(desk);
}

static void describe_outlook(Desk *desk, CanvasBox *room, Arena *arena) {
    Ui *ui = &desk->ui;
    NextRun *next = &desk->next;
    const RunOutlook *outlook = &next->outlook;
    describe_number(desk, box_cut_top(room, STEPPER_HEIGHT), "Session", outlook->session,
                    &next->session, LIMIT_SESSION_NUMBER);
    box_cut_top(room, 6);
    CanvasBox place = box_cut_top(room, STEPPER_HEIGHT);
    describe_number(desk, place, "Place", outlook->nth_subject, &next->nth_subject,
                    LIMIT_NTH_SUBJECT);
    box_cut_left(&place, LABEL_WIDTH + STEPPER_WIDTH + UI_GAP);
    ui_line(ui, place, (Type){.size = TYPE_SMALL, .ink = INK_FAINT}, "in the rotation");
    box_cut_top(room, UI_GAP);
    if (!next->foreseen) return;
    describe_fact(ui, room, "Group", outlook->group ? outlook->group : "the only one");
    describe_fact(ui, room, "Keys", outlook->keys);
    describe_fact(
        ui, room, "Database",
        arena_printf(arena, "%s%s", desk->database, outlook->database_is_new ? " (new)" : ""));
    const char *options = options_in_words(arena, &desk->station);
    if (options) describe_fact(ui, room, "Options", options);
}

static void describe_id(Desk *desk, CanvasBox box) {
    Ui *ui = &desk->ui;
    NextRun *next = &desk->next;
    CanvasBox button = box_inset(box_cut_right(&box, 84), 0, 4);
    box_cut_right(&box, UI_GAP);
    if (ui_text_field(ui, box, CONTROL_SUBJECT, &next->id,
                      "Type the subject's ID, or keep the suggested one. Enter goes on to Run.")) {
        next->id_is_suggested = false;
        next->session = next->nth_subject = 0;
        desk_foresee(desk);
    }
    if (ui->focus == ui_id(CONTROL_SUBJECT) && ui_take_enter(ui)) ui_focus(ui, RUN);
    if (ui_button(ui, button, (Button){"Next ID", .hint = "Takes the next free ID."}))
        desk_set_subject(desk, NULL);
}

Action run_panel_describe(Desk *desk, CanvasBox box) {
    Ui *ui = &desk->ui;
    const NextRun *next = &desk->next;
    box = ui_card(ui, box);
    home_heading(ui, &box, "Subject");
    describe_id(desk, box_cut_top(&box, LARGE_CONTROL));
    CanvasBox run = box_cut_bottom(&box, LARGE_CONTROL);
    CanvasBox options = box_inset(box_cut_right(&run, 84), 0, 4);
    box_cut_right(&run, UI_GAP);

    Arena arena = {0};
    Verdict verdict = judge(&arena, desk);
    box = (CanvasBox){box.x, box.y + 4, box.width + SCROLL_BAR_ROOM, box.height - 10};
    CanvasBox room = ui_sheet_begin(ui, box, "What Run will do", &desk->run_scroll);
    box_cut_top(&room, 6);
    if (*next->problem.message)
        error_view(ui, &room, &next->problem);
    else
        box_cut_top(&room, ui_notice(ui, room, verdict.tone, verdict.words));
    box_cut_top(&room, 12);
    if (next->foreseen) describe_outlook(desk, &room, &arena);
    ui_scroll_end(ui, &desk->run_scroll, room);
    arena_release(&arena);

    bool ready = next->foreseen && verdict.tone != TONE_BAD;
    if (ui_button(ui, run,
                  (Button){RUN, "Starts the session. Escape stops it, and P pauses it.",
                           ready && next->outlook.resumes ? "Resume" : NULL, BUTTON_MAIN, !ready}))
        return act_run;
    Button button = {"Options", .hint = "Chooses the subject's screen, and how it is timed."};
    return ui_button(ui, options, button) ? act_set_options : NULL;
}
